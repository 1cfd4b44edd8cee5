// What a caller is told of its service: how to speak to it, and within what limits.
#pragma once

#include "base/http/http.h"
#include "solver/remote/cache.h"
#include "solver/remote/call.h"

enum attempt {
    ATTEMPT_DONE,   // the service worked: each result is set, to an answer or to a refusal of that question
    ATTEMPT_AGAIN,  // it failed, and a retry may help
    ATTEMPT_FAILED, // it failed, and a retry just now will not help
};

// How to speak to a service. Both run on the caller's thread, and allocate in the arena.
struct call_protocol {
    // Sets the URL, the headers and the body. It runs for each attempt, so a signature is fresh.
    void (*write)(void *context, const str *questions, size_t count, struct arena *arena,
                  struct http_request *request);
    // Reads a whole reply with a 2xx status into results that hold only their questions. Only answers are
    // cached.
    enum attempt (*read)(void *context, const struct http_reply *reply, struct arena *arena,
                         struct call_result *results, size_t count, struct error *error);
    // Optional: what a reply with another status says of the cause. It must hold no secret, so it
    // is not asked about 401 and 403, whose replies often quote one.
    str (*explain)(void *context, const struct http_reply *reply, struct arena *arena);
    // `read` also gets a reply that broke off, since it can tell whether enough came.
    bool reads_broken_replies;
};

// 0 means no cap, no retries, no breaker and no caching, and gives the HTTP defaults for the rest.
struct call_limits {
    int64_t timeout_ms; // from a call's first attempt to the end of its last
    int64_t retries;
    int64_t in_flight, per_second; // questions
    int64_t batch;                 // most questions in one request; 0 is 1
    int64_t max_reply_bytes;
    int64_t breaker_failures; // requests in a row that fail for good, after which calls fail at once
    int64_t breaker_pause_ms; // until one is let through to try again
    int64_t cache_lifetime_ms;
};

// What it points to must outlive the caller.
struct caller_config {
    const char *name; // for messages: "the remote verifier"
    struct call_protocol protocol;
    void *context;
    struct call_limits limits;
    const char *ca_file; // or NULL
    struct cache *cache; // or NULL
};
