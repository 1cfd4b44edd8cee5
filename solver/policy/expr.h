// The typed tree of a rule's condition. The compiler has checked every operand's type.
#pragma once

#include "solver/value/value.h"

enum expr_sort { SORT_BOOL, SORT_INTEGER, SORT_REAL, SORT_TEXT };

enum expr_op {
    // Leaves.
    EXPR_TRUE,
    EXPR_FALSE,
    EXPR_NUMBER,   // `number`
    EXPR_TEXT,     // `text`, normalised for the type of the variable that it is compared with
    EXPR_VARIABLE, // `variable`; a total is one too. Of SORT_BOOL it is a comparison in itself

    // Logic. AND and OR take two operands or more.
    EXPR_NOT,
    EXPR_AND,
    EXPR_OR,
    EXPR_IF, // condition, then, else; of any sort but text

    // Arithmetic, exact and with SMT-LIB's meaning. Two operands, but for LENGTH.
    EXPR_ADD,
    EXPR_SUBTRACT,
    EXPR_MULTIPLY,
    EXPR_DIVIDE,     // of reals; by zero it is any value
    EXPR_INT_DIVIDE, // `div`, likewise. A real is only ever divided by 1, which is `to_int`
    EXPR_MODULO,     // `mod`, likewise
    EXPR_LENGTH,     // of a text variable, in code points

    // Comparisons of two numbers. EQUAL also takes two texts or two booleans.
    EXPR_EQUAL,
    EXPR_LESS,
    EXPR_LESS_EQUAL,
    EXPR_GREATER,
    EXPR_GREATER_EQUAL,

    // Comparisons whose first operand is a variable.
    EXPR_IN_REGISTRY, // `registry`
    EXPR_IN_LIST,     // the second is a list variable, taken whole: some element equals the first
    EXPR_CONTAINS,    // the second is EXPR_TEXT, as for the next three
    EXPR_STARTS_WITH,
    EXPR_ENDS_WITH,
    EXPR_UNDER,
    EXPR_MATCHES, // `pattern`, with its source in `text`
    EXPR_RAW_IP,
    EXPR_PRESENT, // the variable was given; open while it is unknown
};

struct expr {
    enum expr_op op;
    enum expr_sort sort;
    const struct expr **operands;
    size_t operand_count;
    decimal number;
    str text;
    size_t variable, registry; // indexes into the policy's
    const struct pattern *pattern;
};
