// Which of a policy's rules have surely taken effect on some action.
#pragma once

#include "solver/policy/policy.h"

struct coverage;

// The policy must outlive it.
struct coverage *coverage_new(const struct policy *policy, int64_t solver_work);
void coverage_free(struct coverage *coverage);

void coverage_note(struct coverage *coverage, const struct decision *decision);
bool coverage_has(const struct coverage *coverage, size_t rule);
