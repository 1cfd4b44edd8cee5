// One subject and what is said of it.
#pragma once

#include "solver/policy/grammar/condition.h"

struct clause {
    const struct expr *expr;
    struct quantity subject;
    bool negated, after_be;
    bool by_no;             // "no X is ..."
    enum expr_op joined_by; // EXPR_AND or EXPR_OR when it has several subjects
};

MUST_USE bool clause_take(struct parser *parser, enum mood mood, struct clause *clause);

// More about the subject of `clause`, which is left out: the end of "X is over 1 and under 5".
// `shares_verb` says whether its verb was left out too, and with it any "not".
const struct expr *clause_take_more(struct parser *parser, enum mood mood, const struct clause *clause,
                                    bool *shares_verb);
