// Ledger entries as Redis keys under one prefix, and the means to hand their changes to a script.
// The live ledger and the shadow's are both made of this. One thread.
#pragma once

#include "base/buf.h"
#include "reconcile/ledger/ledger.h"
#include "reconcile/redis/redis.h"

struct store {
    struct ledger ledger; // reads the keys under `prefix`
    struct redis *redis;
    struct buf prefix;
    struct arena *arena; // lasts until the next store_begin or read
    str *words;
    size_t word_count, word_capacity, key_count;
    struct buf script, digits;
};

// Close it even when this fails.
MUST_USE bool store_open(struct store *store, const struct settings *settings, struct error *error);
void store_close(struct store *store);

// A script's call is put together in this order: begin, keys, changes if any, other words, run.
void store_begin(struct store *store);
void store_key(struct store *store, str key);
void store_word(struct store *store, str word);
void store_number(struct store *store, int64_t number);

// Adds the entries as ledger_shared.lua expects them. Each is kept for at least `min_lifetime_ms`.
void store_changes(struct store *store, const struct ledger_changes *changes, int64_t min_lifetime_ms);

// Runs `script` after ledger_shared.lua. The reply is the caller's.
MUST_USE redisReply *store_run(struct store *store, str script, struct error *error);

// The same for a script that answers "ok", or else "conflict" when `conflict` is not NULL, or else why not.
MUST_USE bool store_run_checked(struct store *store, str script, bool *conflict, struct error *error);

// Makes the changes if all that they read is unchanged, with no owner and no journal.
MUST_USE bool store_commit(struct store *store, const struct ledger_changes *changes, bool *conflict,
                           struct error *error);
