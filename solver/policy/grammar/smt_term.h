// The SMT-LIB escape: one term, read into the same typed tree as English is. Its text never reaches a solver.
#pragma once

#include "solver/policy/grammar/parser.h"

// Whether the tokens are one parenthesised term, closed or not, rather than English that starts with "(".
bool smt_term_is_whole(struct tokens tokens);

// The term as a condition. It refuses whenever it gives NULL.
const struct expr *smt_term_take(struct parser *parser);
