// Slow calls to one HTTP service, for the remote verifiers and the LLM. A question and an answer are bytes.
// The calls run on a thread of the caller's own, behind a cache, within caps and deadlines, with retries and
// a circuit breaker. Identical calls in flight are made once. Any thread may start one, and nothing blocks.
#pragma once

#include "base/http/http.h"
#include "base/waker.h"
#include "solver/remote/cache.h"

struct caller;
struct call;

struct call_result {
    bool answered;
    bool retryable;     // without an answer: the same call may get one later
    str text;           // the answer, which is never empty, or one line on why there is none
    bool cached;        // set by the caller, as is the next
    int64_t latency_ms; // from call_start
};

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
    // Reads a whole reply with a 2xx status into zeroed results. Only their answers are cached.
    enum attempt (*read)(void *context, const struct http_reply *reply, struct arena *arena,
                         struct call_result *results, size_t count, struct error *error);
    // Optional: what a reply with another status says of the cause. It must hold no secret.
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

MUST_USE struct caller *caller_new(const struct caller_config *config, struct error *error);
void caller_free(struct caller *caller); // takes NULL; every call has been released

// `key` is the hash of everything that the answer depends on, the service and its model included. The
// question is copied. `waker` is woken when the call ends.
struct call *call_start(struct caller *caller, const struct digest *key, str question, struct waker *waker);

// NULL until the call ends. The result lasts until the call is released.
const struct call_result *call_poll(struct call *call);

// At any time. After it the waker is not used again, and a call that nobody waits for is not sent.
void call_release(struct call *call); // takes NULL
