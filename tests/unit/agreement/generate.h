// Seeded random policies and facts. Values come from small pools, so that they often meet a bound exactly.
#pragma once

#include "solver/extract/extract.h"

// The variables, registries and totals that every random policy has. The caller frees it.
struct policy *random_vocabulary(void);

struct policy random_policy(const struct policy *vocabulary, uint64_t *seed, struct arena *arena);

// The policy with one rule added, dropped or replaced.
struct policy random_edit(const struct policy *policy, uint64_t *seed, struct arena *arena);

// `unknown_percent` of the values are missing or unreadable.
struct facts random_facts(const struct policy *policy, int unknown_percent, uint64_t *seed,
                          struct arena *arena);

// The facts with a value for each that is unknown.
struct facts random_completion(const struct policy *policy, const struct facts *facts, uint64_t *seed,
                               struct arena *arena);

// For a failure's message. `facts` may be NULL.
const char *describe_case(const struct policy *policy, const struct facts *facts, struct arena *arena);

// A count from the environment, for the long run.
size_t count_from_environment(const char *name, size_t fallback);
