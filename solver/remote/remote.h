// The remote verifier. One serves all threads: calls run on a thread of its own, and nothing here blocks.
#pragma once

#include "base/settings.h"
#include "base/waker.h"
#include "solver/extract/extract.h"

struct remote;
struct remote_call;
struct cache;

// Gives NULL in `*remote` when the settings say `none` or name no remote. `cache` may be NULL.
MUST_USE bool remote_open(const struct settings *settings, struct cache *cache, struct remote **remote,
                          struct error *error);
void remote_close(struct remote *remote); // takes NULL; every call has been released

struct remote_question {
    const struct policy *policy;
    const struct action *action;
    const struct facts *facts; // of these, only totals and registry lookups may be sent
    bool trusted, approved;
    int64_t now_ms;
};

struct remote_answer {
    struct opinion opinion;
    bool retryable;         // with RESULT_ERROR: the failure may pass
    struct reason *reasons; // never empty unless the result is SAT
    size_t reason_count;
    struct str_list missing;
    struct fact *facts; // the values that it says it read, under the policy's names
    size_t fact_count;
};

// Starts a call, and wakes `waker` when it ends. Nothing of the question is kept.
struct remote_call *remote_ask(struct remote *remote, const struct remote_question *question,
                               struct waker *waker);

// NULL until the call ends. The answer lasts until the call is released. A failure is an answer too.
const struct remote_answer *remote_poll(struct remote_call *call);

// At any time, from the thread that asked. After it the waker is not used again. Takes NULL.
void remote_release(struct remote_call *call);
