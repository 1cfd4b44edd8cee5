// What is said of a subject once its verb is known: "greater than 5", "in the approved payees", "exceed 5".
#pragma once

#include "solver/policy/grammar/quantity.h"

// `after_be` says whether a form of "to be" came before. `negated` says whether the caller will negate the
// result, which makes "A and B" ambiguous.
const struct expr *relation_take(struct parser *parser, const struct quantity *subject, bool after_be,
                                 bool negated);

// That the subject is present. An optional flag is so when it is given and true, so that "is missing"
// catches one that is left out.
const struct expr *relation_presence(struct parser *parser, size_t at, const struct expr *subject);
