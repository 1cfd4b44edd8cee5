// One value or several that a subject is tested against: `"a"`, `"a" or "b"`, `"a", "b", "c"`, `(1, 2)`.
#pragma once

#include "solver/policy/grammar/quantity.h"

enum values_form {
    VALUES_OR,     // joined by "or"
    VALUES_OR_AND, // or by "and", and then each test must hold
    VALUES_LISTED, // after "one of": joined by commas, "or" or "and", and some test must hold
};

// `op` is EXPR_EQUAL or a test of text.
const struct expr *values_take(struct parser *parser, const struct quantity *subject, enum expr_op op,
                               enum values_form form);

// Whether a value of the subject's enum stands here without quotes.
bool values_sees_bare(struct parser *parser, const struct expr *subject);
