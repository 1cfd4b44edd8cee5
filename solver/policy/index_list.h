// Lists of a policy's kinds, variables or rules, used as sets. Each search is linear.
#pragma once

#include "solver/policy/policy.h"

static inline bool index_list_has(struct index_list list, size_t index) {
    for (size_t i = 0; i < list.count; i++)
        if (list.items[i] == index)
            return true;
    return false;
}

static inline bool index_list_overlaps(struct index_list a, struct index_list b) {
    for (size_t i = 0; i < a.count; i++)
        if (index_list_has(b, a.items[i]))
            return true;
    return false;
}

// The same indexes in the same order.
static inline bool index_list_eq(struct index_list a, struct index_list b) {
    return a.count == b.count && (!a.count || !memcmp(a.items, b.items, a.count * sizeof *a.items));
}

// Keeps the list ascending, and each index in it once.
void index_list_add(struct arena *arena, struct index_list *list, size_t index);

struct index_list index_list_copy(struct arena *arena, struct index_list list);
