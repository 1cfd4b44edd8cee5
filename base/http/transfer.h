// One exchange as a libcurl handle. Both ways of making a request come through here, so both are as safe.
#pragma once

#include "base/buf.h"
#include "base/http/http.h"

#include <curl/curl.h>

// `{0}` is an idle one. It can be used again after it ends, and must not move while it runs.
struct transfer {
    CURL *handle;
    struct curl_slist *headers;
    struct arena *arena;
    str origin;
    struct buf body;
    size_t max_reply_bytes;
    bool too_large;
};

// Call before any other use of libcurl. Any thread may, any number of times.
void transfer_start_library(void);

// The request's body must last until the transfer ends; the rest is copied.
MUST_USE bool transfer_begin(struct transfer *transfer, const struct http_request *request,
                             struct error *error);

// As http_fetch. The reply's body lasts until the transfer is begun again or freed.
MUST_USE bool transfer_end(struct transfer *transfer, CURLcode code, struct http_reply *reply,
                           struct error *error);

void transfer_free(struct transfer *transfer);
