// Cuts an SMT-LIB term into tokens. A symbol is a TOKEN_WORD, without its bars and in its own case.
#pragma once

#include "solver/policy/grammar/lexer.h"

// Stops after `most` tokens.
struct tokens smt_lexer_run(struct arena *arena, str text, size_t most);
