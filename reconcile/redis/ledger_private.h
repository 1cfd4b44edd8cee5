// What ledger.c and repair.c share.
#pragma once

#include "reconcile/redis/ledger.h"
#include "reconcile/redis/store.h"

// Under the prefix: `ledger:state`, `ledger:SPACE:KEY` for entries and `ledger:SPACE/journal:PARTITION`.
// A rebuild fills a new space and then names it in the state, so a failed one spoils nothing.
struct redis_ledger {
    struct store store;
    const struct settings *settings;
    struct buf state_key;
    uint64_t commit_count;
    char space[LEDGER_SPACE_SIZE + 1];
};

void redis_ledger_use_space(struct redis_ledger *ledger, str space);

// Fills `size` hexadecimal digits and a NUL.
void redis_ledger_new_token(char *token, size_t size);

// Begins a script's call with the state as its first key.
struct store *redis_ledger_begin(struct redis_ledger *ledger);

void redis_ledger_add_position(struct redis_ledger *ledger, const struct position *position);

// Runs a script that answers a space and `count` positions, and goes over to that space.
MUST_USE bool redis_ledger_run_for_positions(struct redis_ledger *ledger, str script,
                                             struct position *positions, size_t count, struct error *error);
