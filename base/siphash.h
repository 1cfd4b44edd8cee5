// SipHash-1-3, the keyed hash of our tables. Without its key, input cannot be chosen to collide. libsodium
// has only the slower 2-4.
#pragma once

#include "base/str.h"

struct siphash_key {
    uint64_t words[2];
};

struct siphash_wide {
    uint64_t low, high;
};

struct siphash_key siphash_random_key(void);

uint64_t siphash(const struct siphash_key *key, str bytes);
struct siphash_wide siphash_wide(const struct siphash_key *key, str bytes);
