// Publishes a file of actions, and hands back their decisions in the file's order. `submit` and `dev` use it.
#pragma once

#include "base/settings.h"
#include "reconcile/trust/stamp.h"
#include "schemas/decision.h"

struct policy_set;

struct submit_config {
    const struct settings *settings;
    const char *path;                    // "-" is standard input
    const struct stamp_keys *stamp_keys; // or NULL, to stamp nothing
    const struct policy_set *policies;   // or NULL; they say how to read the columns of a table
    bool avro;                           // publish what is readable as Avro; the rest goes as it is

    // NULL to publish without waiting. False from either callback ends the run.
    bool (*on_decision)(void *context, const struct decision *decision, struct error *error);
    bool (*on_pause)(void *context, struct error *error); // before any wait for input; or NULL
    void *context;
    int64_t timeout_ms; // the longest silence between two decisions; 0 for no limit
    // The most records, and bytes of them, that may be without their decision at once; 0 for a default
    // that suits real brokers.
    size_t window_count, window_bytes;
    // When set, the window also starts small and stays within about this many bytes of decisions.
    size_t window_decision_bytes;
    // The most that is published of a record; 0 for what brokers take by default.
    size_t max_record_bytes;
};

struct submit_summary {
    size_t published, unreadable, blocked;
};

// An unreadable record is published all the same, so that it gets its decision.
MUST_USE bool submit_file(const struct submit_config *config, struct submit_summary *summary,
                          struct error *error);
