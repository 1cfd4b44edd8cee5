// HTTP requests and replies, and the blocking way to make one. However a request is made, TLS is verified,
// no redirect is followed, the reply's size is capped, loopback is never sent to a proxy, and no error
// holds a header, a password, a path or a query.
#pragma once

#include "base/arena.h"
#include "base/error.h"

enum { HTTP_DEFAULT_TIMEOUT_MS = 10000, HTTP_DEFAULT_MAX_REPLY_BYTES = 1 << 20 };

struct http_request {
    const char *url;         // http or https; USER:PASSWORD@ in it is sent as basic authentication
    struct str_list headers; // each "Name: value". A control character in one fails the request
    str body;                // a POST, of JSON unless a header says otherwise; a GET when empty
    int64_t timeout_ms;      // for the whole exchange; 0 for the default
    size_t max_reply_bytes;  // 0 for the default
    const char *ca_file;     // trusted in place of the system's authorities; or NULL
};

struct http_reply {
    int status;             // 0 when none came
    str body;               // as much of it as came
    int64_t retry_after_ms; // from Retry-After-Ms or Retry-After, else 0
    str request_id;         // from X-Amzn-RequestId, else empty
    bool lasting;           // after a failure: trying again will not help, as with a bad certificate
};

// True when a whole reply came, whatever its status. Its body is put in the arena. Any thread may call it.
MUST_USE bool http_fetch(const struct http_request *request, struct arena *arena, struct http_reply *reply,
                         struct error *error);

// Whether the status says that the same request may succeed later: 408, 409, 429 and 5xx.
static inline bool http_status_is_transient(int status) {
    return status == 408 || status == 409 || status == 429 || status >= 500;
}
