// The rules and assumptions that bear on an action, laid out so that each distinct comparison is
// worked out once per action.
#pragma once

#include "base/map.h"
#include "solver/local/compare.h"

// What a clause does when it takes effect: one of enum effect, or this for an assumption that fails.
enum { ROLE_ASSUMPTION = EFFECT_PERMIT + 1, ROLE_COUNT };

#define ROLE_BIT(role) (1U << (role))

// Whether a clause takes effect, over every completion of the facts.
enum status { STATUS_UNASKED, STATUS_NEVER, STATUS_MAYBE, STATUS_ALWAYS };

// Up to this many comparisons, a clause's regions are a plain array.
enum { DENSE_ARITY = 5 };

// A rule or an assumption.
struct clause {
    uint32_t *slots; // for each comparison from left to right, its index in the scope
    // Z3's answers by the truth of those comparisons, two bits each. Clauses with the same logic share it.
    // NULL when the clause has too many comparisons.
    uint8_t *regions;
    uint32_t arity;
    uint8_t role;
    const void *shape; // the same for clauses with the same logic
    struct index_list lists;
    const struct rule *rule;
};

// A comparison with a constant.
struct threshold {
    union {
        decimal bound;
        str text;
    };
    uint32_t slot;
    uint8_t by_sign[3]; // its truth below, at and above the bound
};

// The comparisons of one number or one text variable with constants.
struct family {
    const struct expr *subject;
    size_t text_variable; // the subject, when that is a text; else NO_INDEX
    struct threshold *members;
    size_t member_count;
    struct map *by_text; // a constant to its byte of `truths`; NULL for a number, or a few texts
};

struct scope {
    struct clause *clauses; // the assumptions, then the rules in policy order
    size_t clause_count;
    const struct expr **comparisons;
    size_t comparison_count;
    uint8_t *truths; // of enum truth, per comparison, as last read
    struct family *families;
    size_t family_count;
    struct index_list singles; // the comparisons that are in no family and read no list's elements
    struct arena *arena;
};

// Clause shapes and their regions, which outlive scopes. Start with `{map_new(), arena_new()}`.
struct shapes {
    struct map *by_logic;
    struct arena *arena;
};

struct scope *scope_new(const struct policy *policy, struct index_list assumptions, struct index_list rules,
                        struct shapes *shapes);
void scope_free(struct scope *scope); // takes NULL

// Fills `truths`, but for comparisons over a list's elements.
void scope_read(struct scope *scope, const struct reading *reading);
