// A rule's condition as an SMT-LIB term, on the values and list elements that a scene has in view.
#pragma once

#include "solver/verifier/symbols.h"

struct term_writer {
    struct symbols *symbols;
    struct buf *out;
    bool folds; // write a comparison of known numbers as its truth, rather than leave it to cvc5
};

// `negated` says that the term will stand under one NOT, which tells what a void comparison is.
void term_write(const struct term_writer *writer, const struct expr *condition, bool negated);
