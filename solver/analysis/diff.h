// Compares two policies by what they do to every action, after any sequence that both allow.
#pragma once

#include "solver/analysis/example.h"

enum diff_status {
    DIFF_NEVER,       // proved
    DIFF_NEVER_KNOWN, // proved where every fact is known; no example was found elsewhere
    DIFF_UNDECIDED,   // neither proved nor shown
    DIFF_SHOWN,
};

// Whether the new policy ever holds back more (or less) than the old.
struct diff_direction {
    enum diff_status status;
    struct example example; // with DIFF_SHOWN, unless only `max_retries` differs
};

struct diff {
    struct diff_direction tighter, looser;
    struct str_list changes; // what was edited, whether or not it matters
};

struct diff diff_policies(const struct policy *old, const struct policy *new, int64_t solver_work,
                          struct arena *arena);

bool diff_is_equivalent(const struct diff *diff);

// "equivalent", "tighter", "looser", "both" or "undecided".
const char *diff_verdict(const struct diff *diff);
