// The one decision path. An engine belongs to one thread; a lane is one ordered stream within it, a
// partition or a file. Push records, settle the ones that are ready, commit the changes, accept.
#pragma once

#include "base/settings.h"
#include "base/waker.h"
#include "reconcile/ledger/ledger.h"
#include "solver/policy/policy_set.h"

struct engine;
struct lane;
struct keyring;

// All of it must outlive the engine, but for `policies`, which the engine retains.
struct engine_config {
    const struct settings *settings;
    struct policy_set *policies;
    struct ledger *ledger;
    struct remote *remote;                       // or NULL
    struct llm *llm;                             // or NULL
    struct waker *waker;                         // woken when a slow call ends; needed with either of those
    const struct keyring *approvers, *executors; // or NULL, to believe nobody
    bool recorded_time;                          // decide on each action's own `time`, not on the clock
    bool require_id;
    str default_agent; // for an action that names none; empty to refuse it
};

struct engine *engine_new(const struct engine_config *config, struct error *error) MUST_USE;
void engine_free(struct engine *engine); // takes NULL; after its lanes

// For records pushed from now on.
void engine_set_policies(struct engine *engine, struct policy_set *policies);
// At once. The old keyrings may then be freed.
void engine_set_keys(struct engine *engine, const struct keyring *approvers, const struct keyring *executors);

// What an action that was allowed adds to the totals of the engine's own policy, at its recorded time and
// whatever that policy would say of it. Totals to which it adds an unknown amount are counted in `*unknown`.
void engine_additions(struct engine *engine, const struct decision *allowed, struct arena *arena,
                      struct addition **added, size_t *count, size_t *unknown);

struct record {
    int32_t partition; // read only by a lane of LANE_ANY_PARTITION
    int64_t offset;
    int64_t time_ms; // on recorded time, stands in for an action that has none; else 0
    str bytes;
    size_t size;  // of the whole record, when `bytes` holds only its start; else 0
    bool trusted; // its context is believed: it bore a valid stamp, or the user said so
    // When it has a code, an action gets an ERROR with this reason. An approval or a report bears a
    // signature instead of a stamp, so it is not refused for `unstamped`.
    struct reason refusal;
    bool unstamped;
    // In place of `bytes`, to decide again what was decided before, on its time, its trust, its LLM
    // extractions and its already verified approval or report. It must last until it is accepted.
    const struct decision *recorded;
    str traceparent; // handed back with the decision
};

// A run of consecutive decisions. It lasts until its lane accepts it, or any lane of the engine settles.
struct batch {
    struct decision *decisions;
    const str *traceparents;
    size_t count; // 0 when the oldest record still waits for an answer, or there is none
    struct ledger_changes changes;
};

enum { LANE_ANY_PARTITION = -2 };

// `partition` is -1 for a file.
struct lane *lane_new(struct engine *engine, int32_t partition);
void lane_free(struct lane *lane); // takes NULL; gives up what is pending

// Copies the record, reads it and extracts its facts. False means that it was not taken, because the
// schema registry is out of reach: push it again later.
MUST_USE bool lane_push(struct lane *lane, const struct record *record, struct error *error);

// What has been pushed and not yet accepted, for back-pressure.
size_t lane_pending(const struct lane *lane);
size_t lane_pending_bytes(const struct lane *lane);

// Starts the slow calls that can start, then decides up to `max_count` of the oldest records on the ledger
// as it is now. It writes nothing, so after a conflict call it again. False means that the ledger could not
// be read; the lane is as it was.
MUST_USE bool lane_settle(struct lane *lane, size_t max_count, struct batch *batch, struct error *error);

// The last batch has been committed: forget its records.
void lane_accept(struct lane *lane);
