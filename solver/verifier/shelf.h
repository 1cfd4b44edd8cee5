// The policies that a verifier answers for: those in force, and the few versions before them, so that
// questions in flight survive a reload. A shelf is a value that holds a reference to each of its sets.
#pragma once

#include "solver/policy/policy_set.h"

enum { SHELF_VERSIONS = 4 };

struct shelf {
    struct policy_set *sets[SHELF_VERSIONS]; // newest first; NULL past the oldest
    uint64_t changes;
};

// Retains the set, unless its policies are those of the newest.
void shelf_add(struct shelf *shelf, struct policy_set *set);

struct shelf shelf_copy(const struct shelf *shelf);
void shelf_free(struct shelf *shelf);

const struct policy *shelf_find(const struct shelf *shelf, const struct digest *hash); // or NULL
