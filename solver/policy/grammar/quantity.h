// What a comparison compares: a variable, quoted text, a number, or arithmetic over those.
#pragma once

#include "solver/policy/grammar/number.h"

// `subject` is the comparison's other side, or NULL while that is still to come.
MUST_USE bool quantity_take(struct parser *parser, const struct expr *subject, struct quantity *quantity);

// The variable that "refunds over 5" speaks of. Refuses at token `at` when the kind has none.
const struct expr *quantity_of_kind(struct parser *parser, size_t at, size_t kind);
size_t quantity_find_amount(struct parser *parser, size_t kind); // or NO_INDEX
