// A record between its arrival in a lane and its committed decision. Private to the engine.
#pragma once

#include "reconcile/engine/checker.h"
#include "reconcile/engine/effects.h"
#include "reconcile/engine/engine.h"

struct engine {
    struct engine_config config;
    struct checkers *checkers;
    struct action_codec *codec;
    struct buf scratch;
    struct view *batch_view; // these two serve every lane's batch in turn
    struct arena *batch_arena;
    struct pending *spare; // kept with their arenas, so a steady stream allocates nothing
    size_t spare_count;
};

// One of the totals that an action reads or adds to.
struct total_use {
    const struct total *total;
    bool adds;
    struct ledger_entry *entry; // NULL when it is unknown whose total it is
    struct addition addition;
};

struct pending {
    struct pending *next;
    struct arena *arena;
    size_t bytes; // counted for back-pressure

    // Settled on arrival.
    int32_t partition;
    int64_t offset;
    str traceparent;
    struct action action;
    bool readable, trusted;
    struct reason refusal; // when it has a code the result is ERROR, whatever the ledger holds
    bool refused_upstream; // only the orchestrator can mend that
    const struct decision *recorded;
    struct checkers *checkers;
    struct checker *checker; // NULL for a report, and for most refusals
    struct facts facts;
    bool extraction_retryable;

    // The slow calls.
    struct llm_call *llm_call;
    struct remote_call *remote_call;
    struct value *asked_values; // the facts, with their totals, that the remote was asked about
    int guesses, exact_asks;

    // Set anew on each pass over the ledger.
    int64_t time_ms;
    struct action_entries entries;
    struct total_use *totals;
    size_t total_count;
};

// NULL when the record must be pushed again later. `time_ms` stands where the record has no time to go by.
MUST_USE struct pending *pending_read(struct engine *engine, int32_t partition, const struct record *record,
                                      int64_t time_ms, struct error *error);
void pending_free(struct engine *engine, struct pending *pending);

// Whether its facts are complete. It takes in the LLM's answer once that has come.
bool pending_extracted(struct pending *pending);

// Sets the time of the decision, and with it the age of the evidence.
void pending_move_time(struct pending *pending, int64_t time_ms, struct arena *arena);

// Takes back what was read from the action's context.
void pending_distrust(struct pending *pending);
