// Counts of a replay's decisions by result and by rule, and of a backtest's flips.
#pragma once

#include "base/map.h"
#include "consumer/replay/replay.h"

enum flip { FLIP_NEWLY_ALLOWED, FLIP_NEWLY_BLOCKED, FLIP_NOT_REPLAYED, FLIP_NONE };

extern const char *const flip_names[FLIP_NONE];

// FLIP_NONE outside a backtest.
enum flip flip_of(const struct replayed *replayed);

struct rule_count {
    str policy, rule;
    str example;               // the first message that it gave
    struct digest policy_hash; // of the version that gave it
    uint64_t blocked, warned;
};

// Start it zeroed.
struct summary {
    uint64_t total, allowed, duplicates, not_replayed;
    uint64_t results[RESULT_RECORDED + 1], flips[FLIP_NONE + 1];
    struct rule_count **rules; // in the order first seen, until summary_sort
    size_t rule_count;
    struct arena *arena;
    struct map *by_rule;
    struct buf key;
};

void summary_add(struct summary *summary, const struct replayed *replayed);
void summary_sort(struct summary *summary); // the rules that block most go first
void summary_free(struct summary *summary);
