// Works out a rule's comparisons natively and exactly. What it cannot be exact about is open, for Z3.
#pragma once

#include "solver/policy/policy.h"

// Of two operands that are not known, the later in this order wins.
enum truth { TRUTH_FALSE, TRUTH_TRUE, TRUTH_OPEN, TRUTH_ABSENT };

struct reading {
    const struct policy *policy;
    const struct value *values;
    // Per variable, or NULL: what stands in for its value, such as one element of a list.
    const struct value **bound;
};

static inline const struct value *reading_value(const struct reading *reading, size_t variable) {
    return reading->bound[variable] ? reading->bound[variable] : &reading->values[variable];
}

// TRUTH_TRUE for a value that is known.
static inline enum truth compare_state(const struct value *value) {
    return value->state == VALUE_KNOWN    ? TRUTH_TRUE
           : value->state == VALUE_ABSENT ? TRUTH_ABSENT
                                          : TRUTH_OPEN;
}

// Whether a boolean node joins comparisons, as against being one.
bool compare_is_logic(const struct expr *expr);

enum truth compare_truth(const struct reading *reading, const struct expr *comparison);

// TRUTH_TRUE when `*number` is the expression's exact value.
enum truth compare_number(const struct reading *reading, const struct expr *expr, decimal *number);

// Whether an ordering or EQUAL holds when its left side minus its right has this sign.
bool compare_sign(enum expr_op op, int sign);

// A test of one known value: IN_REGISTRY, CONTAINS, STARTS_WITH, ENDS_WITH, UNDER, MATCHES or RAW_IP.
enum truth compare_test(const struct policy *policy, const struct expr *test, const struct value *value);

// The quotient rounded down to 18 places. False when it is out of range.
MUST_USE bool compare_divide(decimal a, decimal b, decimal *quotient, bool *exact);
