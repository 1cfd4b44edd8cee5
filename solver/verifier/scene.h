// One action's facts under a policy: which rules apply, and what can be worked out without a solver.
#pragma once

#include "solver/extract/extract.h"

struct scene {
    const struct policy *policy;
    const struct facts *facts;
    bool approved;
    struct index_list rules; // those that bear on the result and may take effect
    size_t *element; // for each variable that is a list, the element in view; NULL to have none in view
};

// Whether the rule can bear on the result: it is of the action's kinds, is no warning and is not lifted.
bool scene_has_rule(const struct scene *scene, const struct rule *rule);

// Whether the assumption speaks only of variables that this action has.
bool scene_has_assumption(const struct scene *scene, const struct rule *assumption);

// The variable's value, or its element in view. An empty list's element is absent.
const struct value *scene_value(const struct scene *scene, size_t variable);

// Whether the node only combines comparisons.
bool expr_is_connective(const struct expr *expr);

enum truth {
    TRUTH_FALSE,
    TRUTH_TRUE,
    TRUTH_VOID, // it reads an absent variable
    TRUTH_OPEN, // it reads an unknown one, or needs more than exact decimals can hold
};

enum truth scene_compare(const struct scene *scene, const struct expr *comparison);

// A comparison of one variable with nothing but constants, such as EXPR_MATCHES, on a known value.
enum truth scene_test(const struct policy *policy, const struct expr *test, const struct value *value);
