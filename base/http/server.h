// A small HTTP server on libmicrohttpd. Each connection has a thread, so a handler may block, and
// handlers run at the same time.
#pragma once

#include "base/buf.h"
#include "base/error.h"

struct http_server;

struct http_exchange {
    str method, path; // HEAD arrives as GET; the path has no query
    str content_type, body;
    // The handler sets these. They start as 404, plain text and nothing.
    int status;
    const char *reply_type;
    struct buf reply;
};

struct http_server_config {
    const char *address;    // "HOST:PORT", "[V6]:PORT", or "PORT" on loopback. Port 0 takes a free one
    size_t max_body_bytes;  // a larger request gets 413
    size_t max_connections; // 0 for a few dozen
    const char *token;      // when set, any request but a GET needs it as its bearer token, or gets 401
    bool loopback_only;     // refuse any other address
    const char *certificate, *private_key; // PEM text, for TLS; or NULL
    void (*handle)(void *context, struct http_exchange *exchange);
    void *context;
};

// What the configuration points to must outlive the server.
MUST_USE struct http_server *http_server_start(const struct http_server_config *config, struct error *error);
void http_server_stop(struct http_server *server); // takes NULL; waits for the handlers that are running

// "http://127.0.0.1:8470", with the port that was taken.
const char *http_server_url(const struct http_server *server);
