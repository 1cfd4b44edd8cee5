// What the commands that work on a single policy share.
#pragma once

#include "cli/command.h"
#include "solver/policy/policy.h"

// The policy that the first operand names or, failing that, -p.
MUST_USE struct policy *one_policy_load(const struct invocation *invocation, struct error *error);
