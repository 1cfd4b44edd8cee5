// Builds typed trees, and the lists of indexes that go with them.
#pragma once

#include "solver/policy/policy.h"

struct expr_list {
    const struct expr **items;
    size_t count;
};

const struct expr *tree_truth(struct arena *arena, bool truth);
const struct expr *tree_number(struct arena *arena, decimal number);
const struct expr *tree_text(struct arena *arena, str text);
const struct expr *tree_variable(struct arena *arena, const struct policy *policy, size_t variable);

// A node over one operand, or two, with the sort that follows from them. The caller has checked theirs.
struct expr *tree_apply(struct arena *arena, enum expr_op op, const struct expr *a, const struct expr *b);
const struct expr *tree_if(struct arena *arena, const struct expr *condition, const struct expr *then,
                           const struct expr *otherwise);

// These leave out what changes nothing: a double negation, "and true", a join of one operand.
const struct expr *tree_not(struct arena *arena, const struct expr *operand);
const struct expr *tree_join(struct arena *arena, enum expr_op op, struct expr_list operands);
const struct expr *tree_and(struct arena *arena, const struct expr *a, const struct expr *b);

static inline bool tree_is_number(const struct expr *expr) {
    return expr->sort == SORT_INTEGER || expr->sort == SORT_REAL;
}
