// A file of test cases at the edges of a policy's rules, each expecting what the policy does now.
#pragma once

#include "solver/policy/policy.h"

// False when no case could be found.
MUST_USE bool generate_cases(struct buf *out, const struct policy *policy, int64_t solver_work,
                             struct error *error);
