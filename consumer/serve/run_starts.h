// Finds the run totals that a rebuild would leave short. A run may last longer than the topic keeps its
// decisions, and then none of those that are left saw its total at zero.
#pragma once

#include "schemas/decision.h"
#include "solver/policy/policy_set.h"

struct run_starts;

// `policies` may be NULL, and must outlive it. Only totals that still count at `now_ms` matter.
struct run_starts *run_starts_new(const struct policy_set *policies, int64_t now_ms);
void run_starts_free(struct run_starts *starts);

void run_starts_note(struct run_starts *starts, const struct decision *decision); // in any order
size_t run_starts_missing(const struct run_starts *starts);
