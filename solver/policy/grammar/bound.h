// Comparisons of size: "over 5", "exceeds 5", "between 1 and 5", "5 or more", "longer than 20", "positive".
#pragma once

#include "solver/policy/grammar/quantity.h"

// `after_be` picks the wordings that follow "is" over those that are verbs themselves.
const struct expr *bound_take(struct parser *parser, const struct quantity *subject, bool after_be);

// "positive", "even", "a multiple of 5".
const struct expr *bound_take_class(struct parser *parser, const struct quantity *subject);

// typing_compare, with the units of both sides checked too.
const struct expr *bound_compare(struct parser *parser, size_t at, enum expr_op op,
                                 const struct quantity *left, const struct quantity *right);
