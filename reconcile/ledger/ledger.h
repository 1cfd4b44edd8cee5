// Where totals, allowed ids and holds are kept: keys with opaque values that expire. Deciding only reads
// it, and yields the changes to make; Redis and memory each have their own way to commit those.
#pragma once

#include "base/arena.h"
#include "base/error.h"
#include "base/siphash.h"

// A key that a batch read, and what the batch makes of it.
struct ledger_entry {
    str key;
    str before; // empty when the key was absent
    bool changed;
    str after;                // never empty when changed
    int64_t expires_ms;       // when changed: by the decisions' clock, the time from which it may be dropped
    struct siphash_wide hash; // ledger_hash of the key, or zero if nobody has worked it out
};

// Keyed at random, and the same throughout a process.
struct siphash_wide ledger_hash(str key);

// To be made all at once, and only if every key still holds its `before`. No key is listed twice.
struct ledger_changes {
    struct ledger_entry **entries;
    size_t count;
    int64_t time_ms; // of the latest decision
};

// The first member of each implementation.
struct ledger {
    // Sets each entry's `before`, in one round trip. The values last as long as the arena.
    bool (*read)(struct ledger *ledger, struct ledger_entry **entries, size_t count, struct arena *arena,
                 struct error *error);
};
