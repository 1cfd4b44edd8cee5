// What an agent could change about an action of some kinds, worked out once for hints.
#pragma once

#include "solver/local/scope.h"

// A variable that nothing reads but one registry test, so that one entry stands for all of them.
struct listed {
    const struct expr *test;
    struct value entry; // never shown
    str advice;
};

struct levers {
    struct index_list numbers; // that rules read and the agent states
    struct listed *listed;
    size_t listed_count;
    struct index_list counted; // the variables that say what the action adds to totals, and to whose
};

// It lasts as long as the scope.
struct levers levers_find(const struct policy *policy, struct index_list kinds, struct scope *scope);

// A text of this type that a registry's entry admits: "NAME@NAME.example.com" for "*.example.com".
str levers_member(struct arena *arena, enum value_type type, str entry, str name);
