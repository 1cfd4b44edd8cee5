// A policy as it was understood: its kinds, totals and registries, and each rule in fixed words and in
// SMT-LIB.
#pragma once

#include "solver/policy/policy.h"

// As JSON Lines, the policy and then a line for each rule and assumption; or as text that is safe for a
// terminal.
void explain_write(struct buf *out, const struct policy *policy, bool json);
