// Remembers slow answers (extractions and remote verdicts) for a stated time. Threads may share a cache.
// The first answer stored under a key stays, so that everyone sees one answer from a service that varies.
#pragma once

#include "base/arena.h"
#include "base/error.h"
#include "base/sha256.h"

struct cache_entry {
    struct digest key; // of everything that the answer depends on
    str value;         // empty for none
};

// Each operation takes one round trip, however many entries it has. What it reads is put in the arena.
struct cache {
    // Sets each entry's value.
    bool (*get)(struct cache *cache, struct cache_entry *entries, size_t count, struct arena *arena,
                struct error *error);
    // Stores each entry that has a value, unless its key has one: then the entry takes that.
    bool (*add)(struct cache *cache, struct cache_entry *entries, size_t count, int64_t lifetime_ms,
                struct arena *arena, struct error *error);
    void (*close)(struct cache *cache);
};

// Takes NULL. Close what uses the cache first.
static inline void cache_close(struct cache *cache) {
    if (cache)
        cache->close(cache);
}
