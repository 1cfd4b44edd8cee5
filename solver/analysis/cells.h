// The values that an action carries, whichever policy reads them. Variables that are read the same way from
// the same place share a cell, so two policies are compared on one action and not on one list of names.
#pragma once

#include "solver/policy/policy.h"

enum { MAX_SIDES = 2 };

struct cell {
    const struct variable *variable; // the first that has it
    size_t side;                     // whose policy that is
    bool used, shared;               // `shared`: every policy has it
    bool read_whole;                 // a list that a rule seeks a value in
    size_t list_items;               // how many elements stand for a list of any length
};

struct cells {
    struct cell *items;
    size_t count;
    size_t *of[MAX_SIDES]; // per variable. A total has a cell of its own
};

struct cells cells_make(const struct policy *const *policies, size_t count, struct arena *arena);
