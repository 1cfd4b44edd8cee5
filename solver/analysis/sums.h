// What is true of totals after any sequence of allowed actions.
#pragma once

#include "solver/analysis/world.h"

// A total's value before the step.
Z3_ast sums_before(const struct step *step, size_t side, const struct total *total);

// What the step adds to the total if it is allowed.
Z3_ast sums_added(struct world *world, const struct step *step, size_t side, const struct total *total);

// Proves by induction how high each total can get and which is never above another, and tells Z3 so for the
// world's action. With two policies, it holds of sequences that both allow.
void sums_learn(struct world *world);

// Adds the numbers that the policy's rules over this total mention.
void sums_constants(const struct policy *policy, const struct total *total, struct arena *arena,
                    decimal **constants, size_t *count);

// Sorts numbers and drops repeats. Returns how many are left.
size_t sums_sort(decimal *numbers, size_t count);
