// Numbers as people write them, and whether the unit on one suits what it is compared with.
#pragma once

#include "solver/policy/grammar/parser.h"

// A value, and the unit that a number in it was given in.
struct quantity {
    const struct expr *expr;
    str unit; // in lower case, or empty
    size_t unit_at;
};

// "1,500", "1.5k", "two hundred", without a sign or a unit.
MUST_USE bool number_take_plain(struct parser *parser, decimal *number);

// "-5", "$200", "0.05 USDC", "30 days". `subject`, which may be NULL, is what it will be compared with.
MUST_USE bool number_take(struct parser *parser, const struct expr *subject, struct quantity *quantity);

// Refuses a unit that contradicts the variables of the comparison.
MUST_USE bool number_check_unit(struct parser *parser, const struct quantity *quantity,
                                const struct expr *comparison);

// Whether two units may name the same thing, as "$" and "usd" do.
bool number_same_unit(struct parser *parser, str a, str b);
