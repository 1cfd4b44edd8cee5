// Recomputes totals from a whole log. What each decision saw of a total and added to it is put aside in
// scratch files, since partitions come in any order and a log is larger than memory.
#pragma once

#include "consumer/audit/finding.h"

// One decision's dealing with one total.
struct total_event {
    uint8_t key[16];  // of the hash of the ledger's key
    decimal seen;     // the total before it; a refund sees none
    decimal added;    // negative for a refund
    uint64_t action;  // of the hash of its agent and id
    int64_t time_ms;  // for a refund, the time of what it undoes
    int64_t order_ms; // the decision's own time
    int64_t expires_ms;
    uint32_t name; // of the total, as the history numbers them
    bool rolling;
    struct position at;
};

struct history;

struct history *history_new(void);
void history_free(struct history *history); // takes NULL

// `use` locates the total, and its amount is what the decision added.
MUST_USE bool history_add(struct history *history, const struct decision *decision, struct position at,
                          const struct addition *use, decimal seen, struct error *error);

struct history_totals {
    size_t explained; // totals whose every value some order of the decisions explains
    size_t undecided; // those for which the search gave up, or which were still moving
};

// A decision from `settled_ms` on may have seen what another node has yet to publish.
MUST_USE bool history_check(struct history *history, int64_t settled_ms, struct findings *findings,
                            struct history_totals *totals, struct error *error);
