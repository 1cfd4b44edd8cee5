// The backend for `interlock verifier`. It holds the policy's registries, so it is sent no lookups.
#include "base/http/url.h"
#include "solver/remote/backend.h"

struct service {
    const char *url;
    str headers[2];
    size_t header_count;
};

static void *open_service(const struct settings *settings, struct arena *arena, struct error *error) {
    if (!backend_check_url(arena, "remote", settings->remote, error)) {
        error_format(error, "%s, or bedrock, icme or none", error->message);
        return NULL;
    }
    struct service *service = ARENA_NEW(arena, struct service);
    service->url = http_url_join(arena, settings->remote, QUESTION_ROUTE);
    service->headers[service->header_count++] = STR("Content-Type: " QUESTION_LINES_TYPE);
    if (settings->remote_token)
        service->headers[service->header_count++] =
            arena_printf(arena, "Authorization: Bearer %s", settings->remote_token);
    return service;
}

static bool pose(const void *context, const struct remote_question *question, struct arena *arena,
                 struct posed *posed, struct error *error) {
    (void)arena, (void)error;
    const struct service *service = context;
    posed->key = question_write(&posed->text, question, str_from(service->url));
    buf_add_char(&posed->text, '\n');
    return true;
}

static void write_request(void *context, const str *questions, size_t count, struct arena *arena,
                          struct http_request *request) {
    const struct service *service = context;
    request->url = service->url;
    request->headers = (struct str_list){service->headers, service->header_count};
    request->body = arena_concat(arena, questions, count);
}

static enum attempt read_reply(void *context, const struct http_reply *reply, struct arena *arena,
                               struct call_result *results, size_t count, struct error *error) {
    (void)context;
    str rest = reply->body;
    for (size_t i = 0; i < count; i++) {
        struct remote_answer answer;
        str line;
        str_cut(rest, '\n', &line, &rest);
        if (!answer_read(arena, line, &answer, error)) {
            error_prepend(error, "its reply cannot be read");
            return ATTEMPT_FAILED;
        }
        results[i] = backend_result(arena, &answer, line);
    }
    if (!str_trim(rest).len)
        return ATTEMPT_DONE;
    error_format(error, "its reply has more answers than there were questions");
    return ATTEMPT_FAILED;
}

// A request with no question in it tries the address, the route and the token.
static bool probe(const void *context, const struct settings *settings, struct arena *arena,
                  struct error *error) {
    struct http_request request = {.ca_file = settings->remote_ca_file};
    struct http_reply reply;
    write_request((void *)context, &STR("\n"), 1, arena, &request);
    if (!http_fetch(&request, arena, &reply, error))
        return false;
    if (reply.status == 401)
        return error_set(error, "the verifier refuses the token: set remote_token to the same on both sides");
    return reply.status == 200 ||
           error_set(error, "it answers HTTP %d: is it an interlock verifier?", reply.status);
}

const struct backend backend_interlock = {
    .name = "interlock",
    .batches = true,
    .protocol = {.write = write_request, .read = read_reply},
    .open = open_service,
    .pose = pose,
    .probe = probe,
};
