// The policies in force, and which one governs an agent. It never changes, so threads share it; a reload
// makes a new one.
#pragma once

#include "solver/policy/policy.h"

struct policy_set;

// From one file, or from a folder in which each policy names its `agents`.
MUST_USE struct policy_set *policy_set_load(const char *path, struct error *error);

// A set of one policy, which it takes over.
struct policy_set *policy_set_of(struct policy *policy);

// Counted references, from any thread. A new set has one.
struct policy_set *policy_set_retain(struct policy_set *set);
void policy_set_release(struct policy_set *set); // takes NULL

size_t policy_set_count(const struct policy_set *set);
const struct policy *policy_set_at(const struct policy_set *set, size_t index);
const struct policy *policy_set_find(const struct policy_set *set, const struct digest *hash); // or NULL

// The index of the policy that governs `agent`. `requested` is the action's own `policy` field: it never
// picks a laxer one.
MUST_USE bool policy_set_choose(const struct policy_set *set, str agent, str requested, size_t *index,
                                struct error *error);
