// Finds mistakes in a policy. What it says of every action, Z3 has proved.
#pragma once

#include "solver/analysis/example.h"

struct lint_finding {
    // "conflict", "never_fires", "implied", "nothing_passes", "no_lower_bound", "self_asserted" or
    // "no_source"
    const char *code;
    bool is_note; // often meant, so it does not fail the policy
    str message;
    struct index_list rules; // the first is where to look; empty when no rule is at fault
    struct example example;
};

// Returns how many there are.
size_t lint_policy(const struct policy *policy, int64_t solver_work, struct arena *arena,
                   struct lint_finding **findings);
