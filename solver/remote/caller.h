// Slow calls to one HTTP service, for the remote verifiers and the LLM. A question and an answer are bytes.
// The calls run on a thread of the caller's own, behind a cache, within caps and deadlines, with retries and
// a circuit breaker. Identical calls in flight are made once. Any thread may start one, and nothing blocks.
#pragma once

#include "solver/remote/protocol.h"

struct caller;

MUST_USE struct caller *caller_new(const struct caller_config *config, struct error *error);
void caller_free(struct caller *caller); // takes NULL; every call has been released

// `key` is the hash of everything that the answer depends on, the service and its model included. The
// question is copied. `waker` is woken when the call ends.
struct call *call_start(struct caller *caller, const struct digest *key, str question, struct waker *waker);
