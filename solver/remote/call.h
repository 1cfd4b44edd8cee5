// A slow call, as the one who waits for it sees it. caller.h starts one.
#pragma once

#include "base/sha256.h"
#include "base/waker.h"

struct call;

struct call_result {
    bool answered;
    bool retryable;     // without an answer: the same call may get one later
    str text;           // the answer, which is never empty, or one line on why there is none
    str question;       // only for a protocol's `read`, which finds it set
    bool cached;        // set by the caller, as is the next
    int64_t latency_ms; // from call_start
};

// NULL until the call ends. The result lasts until the call is released.
const struct call_result *call_poll(struct call *call);

// At any time. After it the waker is not used again, and a call that nobody waits for is not sent.
void call_release(struct call *call); // takes NULL
