// Test cases at the edges of a policy's rules, found by Z3.
#pragma once

#include "solver/analysis/example.h"

struct boundary_case {
    str name;               // such as "rule 1: just above"
    size_t rule;            // that it was made for
    struct example example; // `shown[0]` is what the policy makes of it now. It needs no approval
};

// For each rule, an action on which it takes effect and one on which it does not; for each comparison of
// numbers, actions just below, at and just above it. Returns how many there are.
size_t boundary_cases(const struct policy *policy, int64_t solver_work, struct arena *arena,
                      struct boundary_case **cases);
