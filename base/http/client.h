// Many HTTP requests at once on one thread, at a cost that does not grow with how many are waiting.
#pragma once

#include "base/http/http.h"
#include "base/waker.h"

struct http_client;

// `failure` is NULL when a whole reply came. Both last only for the call, which may start requests.
typedef void http_done(void *context, const struct http_reply *reply, const struct error *failure);

// Keeps up to `connections` open for reuse. A wake of `waker` ends http_client_run's wait.
MUST_USE struct http_client *http_client_new(size_t connections, struct waker *waker, struct error *error);
void http_client_free(struct http_client *client); // takes NULL; drops what runs, without calling back

// The request's body must last until `done` is called, which is never from here.
MUST_USE bool http_client_start(struct http_client *client, const struct http_request *request,
                                http_done *done, void *context, struct error *error);

// Waits until something happens, at most `timeout_ms`, and calls back for the requests that have ended.
void http_client_run(struct http_client *client, int64_t timeout_ms);

// Raises the process's limit on open files as far as it may, and returns how many of `wanted` connections
// one user of them can count on.
size_t http_connections_available(size_t wanted);
