// Comparisons and arithmetic with their operands' types checked, for English and SMT-LIB alike. Each of these
// refuses at token `at`, and gives NULL, when the types do not fit.
#pragma once

#include "solver/policy/grammar/parser.h"

const struct expr *typing_arithmetic(struct parser *parser, size_t at, enum expr_op op, const struct expr *a,
                                     const struct expr *b);

// EXPR_EQUAL to EXPR_GREATER_EQUAL, or EXPR_IN_LIST.
const struct expr *typing_compare(struct parser *parser, size_t at, enum expr_op op, const struct expr *a,
                                  const struct expr *b);

// EXPR_CONTAINS to EXPR_MATCHES, between a variable and quoted text.
const struct expr *typing_text_test(struct parser *parser, size_t at, enum expr_op op,
                                    const struct expr *subject, const struct expr *literal);

// EXPR_LENGTH, EXPR_RAW_IP, EXPR_PRESENT or EXPR_IN_REGISTRY, whose registry the caller sets.
struct expr *typing_unary(struct parser *parser, size_t at, enum expr_op op, const struct expr *subject);
