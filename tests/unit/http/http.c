#include "base/http/http.h"
#include "base/http/server.h"
#include "base/http/url.h"
#include "support/test.h"

#include <stdlib.h>

static void echo(void *context, struct http_exchange *exchange) {
    (void)context;
    exchange->status = str_is(exchange->path, "/moved") ? 302 : 200;
    buf_printf(&exchange->reply, "%.*s %.*s %.*s", STR_ARG(exchange->method), STR_ARG(exchange->path),
               STR_ARG(exchange->body));
}

static struct http_server *start(const char *token) {
    struct error error;
    struct http_server_config config = {
        .address = "0", .max_body_bytes = 100, .token = token, .handle = echo};
    struct http_server *server = http_server_start(&config, &error);
    ck_assert_msg(server, "%s", error.message);
    return server;
}

static struct http_reply fetch(struct http_request request) {
    struct http_reply reply;
    struct error error;
    ck_assert_msg(http_fetch(&request, test_arena(), &reply, &error), "%s", error.message);
    return reply;
}

static const char *failure(struct http_request request) {
    struct http_reply reply;
    struct error *error = ARENA_NEW(test_arena(), struct error);
    ck_assert(!http_fetch(&request, test_arena(), &reply, error));
    return error->message;
}

static const char *url_of(const struct http_server *server, const char *path) {
    return http_url_join(test_arena(), http_server_url(server), path);
}

TEST(a_body_makes_a_post_and_none_a_get) {
    struct http_server *server = start(NULL);
    assert_str(fetch((struct http_request){.url = url_of(server, "/a?b=c")}).body, "GET /a ");
    assert_str(fetch((struct http_request){.url = url_of(server, "/a"), .body = STR("{}")}).body,
               "POST /a {}");
    ck_assert_int_eq(fetch((struct http_request){.url = url_of(server, "/moved")}).status, 302);
    http_server_stop(server);
}

TEST(only_the_right_token_may_post) {
    static const struct {
        str header;
        int status;
    } cases[] = {
        {STR_INIT("Authorization: Bearer secret"), 200},   {STR_INIT("Authorization: bearer secret"), 200},
        {STR_INIT("Authorization: Bearer secre"), 401},    {STR_INIT("Authorization: Bearer secrets"), 401},
        {STR_INIT("Authorization: Basic secret"), 401},    {STR_INIT("Authorization: Bearer"), 401},
        {STR_INIT("X-Authorization: Bearer secret"), 401},
    };
    struct http_server *server = start("secret");
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct http_request request = {url_of(server, "/"), {&cases[i].header, 1}, STR("{}"), 0, 0, NULL};
        ck_assert_int_eq(fetch(request).status, cases[i].status);
    }
    ck_assert_int_eq(fetch((struct http_request){.url = url_of(server, "/")}).status, 200);
    http_server_stop(server);
}

TEST(a_large_request_gets_413_and_a_large_reply_fails) {
    struct http_server *server = start(NULL);
    str large = {arena_zalloc(test_arena(), 1 << 20, 1), 1 << 20};
    ck_assert_int_eq(fetch((struct http_request){.url = url_of(server, "/"), .body = large}).status, 413);
    assert_has(failure((struct http_request){.url = url_of(server, "/"), .max_reply_bytes = 5}),
               "larger than 5");
    http_server_stop(server);
}

TEST(an_error_holds_no_secret) {
    struct http_server *server = start(NULL);
    const char *address = arena_cstr(test_arena(), str_from(strrchr(http_server_url(server), '/') + 1));
    http_server_stop(server);
    const char *url = arena_printf(test_arena(), "http://user:hush@%s/hush?key=hush", address).ptr;
    const char *message = failure((struct http_request){.url = url});
    assert_has(message, address);
    ck_assert_ptr_null(strstr(message, "hush"));
    message = failure((struct http_request){.url = url, .headers = {&STR("X-Key: hush\r\nX-Other: 1"), 1}});
    assert_has(message, "control character");
    ck_assert_ptr_null(strstr(message, "hush"));
}

TEST(loopback_is_never_sent_to_a_proxy) {
    struct http_server *server = start(NULL), *proxy = start("it would refuse");
    setenv("http_proxy", http_server_url(proxy), 1);
    unsetenv("no_proxy");
    unsetenv("NO_PROXY");
    ck_assert_int_eq(fetch((struct http_request){.url = url_of(server, "/"), .body = STR("{}")}).status, 200);
    unsetenv("http_proxy");
    http_server_stop(proxy);
    http_server_stop(server);
}

TEST(a_url_is_http_or_https_and_its_host_tells_loopback) {
    static const char *const refused[] = {"file:///notes", "ftp://example.org", "example.org", "http://", ""};
    static const char *const local[] = {"http://LocalHost:1", "https://127.8.0.1", "http://[::1]:2/a"};
    static const char *const far[] = {"http://localhost.example.org", "http://127.0.0.1@example.org",
                                      "http://127.0.0.1.example.org"};
    struct http_url url;
    struct error error;
    for (size_t i = 0; i < COUNT_OF(refused); i++)
        ck_assert(!http_url_parse(test_arena(), refused[i], &url, &error));
    for (size_t i = 0; i < COUNT_OF(local); i++)
        ck_assert(http_url_parse(test_arena(), local[i], &url, &error) && url.loopback);
    for (size_t i = 0; i < COUNT_OF(far); i++)
        ck_assert(http_url_parse(test_arena(), far[i], &url, &error) && !url.loopback);
    ck_assert(http_url_parse(test_arena(), "https://me:pw@example.org:443/a?b", &url, &error));
    assert_str(url.origin, "https://example.org");
    assert_str(url.path, "/a");
}

TEST(a_server_names_an_address_that_it_cannot_take) {
    struct http_server *server = start(NULL);
    const char *cases[][2] = {
        {strrchr(http_server_url(server), '/') + 1, "in use"},
        {"127.0.0.1:70000", "expected HOST:PORT"},
        {"http://127.0.0.1:1", "expected HOST:PORT"},
        {"0.0.0.0:0", "needs a token"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct http_server_config config = {.address = cases[i][0], .loopback_only = true, .handle = echo};
        struct error error;
        ck_assert_ptr_null(http_server_start(&config, &error));
        assert_has(error.message, cases[i][1]);
    }
    http_server_stop(server);
}
