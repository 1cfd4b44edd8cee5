#include "base/http/server.h"

#include "base/http/listen.h"
#include "base/memory.h"
#include "base/sha256.h"

#include <microhttpd.h>
#include <sodium.h>
#include <stdlib.h>

enum { DEFAULT_CONNECTIONS = 64, IDLE_TIMEOUT_S = 60 };

struct http_server {
    struct http_server_config config;
    struct MHD_Daemon *daemon;
    struct buf url;
};

struct upload {
    struct buf body;
    bool too_large;
};

static str header(struct MHD_Connection *connection, const char *name) {
    return str_from(MHD_lookup_connection_value(connection, MHD_HEADER_KIND, name));
}

static bool is_get(const char *method) {
    return strcmp(method, MHD_HTTP_METHOD_GET) == 0 || strcmp(method, MHD_HTTP_METHOD_HEAD) == 0;
}

// Hashes are compared, so that the time taken tells neither the token's bytes nor its length.
static bool bears_token(struct MHD_Connection *connection, const char *token) {
    str scheme, given;
    if (!str_cut(header(connection, MHD_HTTP_HEADER_AUTHORIZATION), ' ', &scheme, &given) ||
        !str_eq_nocase(scheme, STR("Bearer")))
        return false;
    struct digest got = sha256(str_trim(given)), want = sha256(str_from(token));
    return sodium_memcmp(got.bytes, want.bytes, SHA256_SIZE) == 0;
}

// Takes over the reply's memory.
static enum MHD_Result respond(struct MHD_Connection *connection, struct http_exchange *exchange) {
    struct MHD_Response *response =
        MHD_create_response_from_buffer(exchange->reply.len, exchange->reply.data, MHD_RESPMEM_MUST_FREE);
    if (!response) {
        buf_free(&exchange->reply);
        return MHD_NO;
    }
    MHD_add_response_header(response, MHD_HTTP_HEADER_CONTENT_TYPE,
                            exchange->reply_type ? exchange->reply_type : "text/plain; charset=utf-8");
    MHD_add_response_header(response, "X-Content-Type-Options", "nosniff");
    if (exchange->status == MHD_HTTP_UNAUTHORIZED)
        MHD_add_response_header(response, MHD_HTTP_HEADER_WWW_AUTHENTICATE, "Bearer");
    enum MHD_Result queued = MHD_queue_response(connection, (unsigned)exchange->status, response);
    MHD_destroy_response(response);
    return queued;
}

static enum MHD_Result refuse(struct MHD_Connection *connection, int status, const char *why) {
    struct http_exchange exchange = {.status = status};
    buf_printf(&exchange.reply, "%s\n", why);
    return respond(connection, &exchange);
}

// Called once for the headers, once for each piece of the body, and once at its end.
static enum MHD_Result on_request(void *context, struct MHD_Connection *connection, const char *path,
                                  const char *method, const char *version, const char *piece,
                                  size_t *piece_len, void **state) {
    (void)version;
    const struct http_server_config *config = context;
    struct upload *upload = *state;
    bool admitted = !config->token || is_get(method) || bears_token(connection, config->token);
    if (!upload) {
        *state = MEMORY_NEW(struct upload);
        return MHD_YES;
    }
    // A refused body is read and dropped: closing early would reset the connection and lose the reply.
    if (*piece_len) {
        upload->too_large |= *piece_len > config->max_body_bytes - upload->body.len;
        if (admitted && !upload->too_large && !is_get(method))
            buf_add_bytes(&upload->body, piece, *piece_len);
        *piece_len = 0;
        return MHD_YES;
    }
    if (!admitted)
        return refuse(connection, MHD_HTTP_UNAUTHORIZED, "the bearer token is missing or wrong");
    if (upload->too_large)
        return refuse(connection, MHD_HTTP_CONTENT_TOO_LARGE, "the request is too large");
    struct http_exchange exchange = {
        .method = is_get(method) ? STR("GET") : str_from(method),
        .path = str_from(path),
        .content_type = header(connection, MHD_HTTP_HEADER_CONTENT_TYPE),
        .body = buf_str(&upload->body),
        .status = MHD_HTTP_NOT_FOUND,
    };
    config->handle(config->context, &exchange);
    return respond(connection, &exchange);
}

static void on_end(void *context, struct MHD_Connection *connection, void **state,
                   enum MHD_RequestTerminationCode code) {
    (void)context, (void)connection, (void)code;
    struct upload *upload = *state;
    if (upload)
        buf_free(&upload->body);
    free(upload);
    *state = NULL;
}

static bool start_daemon(struct http_server *server, int fd, struct error *error) {
    struct http_server_config *config = &server->config;
    size_t connections = config->max_connections ? config->max_connections : DEFAULT_CONNECTIONS;
    struct MHD_OptionItem options[] = {
        {MHD_OPTION_LISTEN_SOCKET, fd, NULL},
        {MHD_OPTION_CONNECTION_LIMIT, (intptr_t)connections, NULL},
        {MHD_OPTION_CONNECTION_TIMEOUT, IDLE_TIMEOUT_S, NULL},
        {config->certificate ? MHD_OPTION_HTTPS_MEM_CERT : MHD_OPTION_END, 0, (void *)config->certificate},
        {MHD_OPTION_HTTPS_MEM_KEY, 0, (void *)config->private_key},
        {MHD_OPTION_HTTPS_PRIORITIES, 0, "NORMAL:-VERS-ALL:+VERS-TLS1.3:+VERS-TLS1.2"},
        {MHD_OPTION_END, 0, NULL},
    };
    unsigned flags = MHD_USE_POLL_INTERNAL_THREAD | MHD_USE_THREAD_PER_CONNECTION | MHD_USE_ITC |
                     (config->certificate ? MHD_USE_TLS : 0);
    server->daemon = MHD_start_daemon(flags, 0, NULL, NULL, on_request, config, MHD_OPTION_NOTIFY_COMPLETED,
                                      on_end, NULL, MHD_OPTION_ARRAY, options, MHD_OPTION_END);
    return server->daemon || error_set(error, "cannot serve on %s%s", config->address,
                                       config->certificate ? ": check the TLS certificate and key" : "");
}

struct http_server *http_server_start(const struct http_server_config *config, struct error *error) {
    struct http_server *server = MEMORY_NEW(struct http_server);
    int fd;
    server->config = *config;
    buf_add_cstr(&server->url, config->certificate ? "https://" : "http://");
    if (!listen_open(config->address, config->loopback_only, &fd, &server->url, error) ||
        !start_daemon(server, fd, error)) {
        http_server_stop(server);
        return NULL;
    }
    buf_cstr(&server->url);
    return server;
}

void http_server_stop(struct http_server *server) {
    if (!server)
        return;
    if (server->daemon)
        MHD_stop_daemon(server->daemon);
    buf_free(&server->url);
    free(server);
}

const char *http_server_url(const struct http_server *server) {
    return server->url.data;
}
