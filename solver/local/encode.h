// Rules as Z3 formulas. Deciding and policy analysis share this one encoding.
#pragma once

#include "solver/local/term.h"

// One action under one policy. `terms` has one per variable; each that a rule reads must be set.
struct encoding {
    struct texts *texts;
    const struct policy *policy;
    const struct term **terms;
};

// When the rule takes effect. NULL when its lists have too many combinations of elements.
Z3_ast encode_rule(const struct encoding *encoding, const struct rule *rule);
Z3_ast encode_assumption_fails(const struct encoding *encoding, const struct rule *assumption);

// Gives the formula for one comparison. `negated` says that it stands under an odd number of NOTs.
typedef Z3_ast encode_leaf(void *context, const struct expr *comparison, bool negated);

// The logic of a condition, with its comparisons visited from left to right.
Z3_ast encode_logic(struct smt *smt, const struct expr *expr, bool negated, encode_leaf *leaf, void *context);

// Adds to `lists` each list variable that `expr` reads element by element.
void encode_find_lists(const struct policy *policy, const struct expr *expr, struct arena *arena,
                       struct index_list *lists);
