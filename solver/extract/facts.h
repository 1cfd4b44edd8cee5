// What is known of one action: its kinds, and the values of their variables.
#pragma once

#include "solver/policy/policy.h"

struct facts {
    struct index_list kinds;
    // One per variable of the policy. Those of other kinds are VALUE_MISSING, as are totals until the
    // caller fills them.
    struct value *values;
    bool *in_doubt; // by variable: the text has a candidate that cannot be relied on. NULL for a tool call
    // Set when extraction alone settles the result, as ERROR, NO_TRANSLATION or IMPOSSIBLE.
    bool refused;
    enum result result;
    struct reason reason;
    // Refused only because the text gave none of a kind's variables, which an LLM may yet find in it.
    bool awaits_values;
};

// Of two refusals, keeps the one that the table of results puts first.
void facts_refuse(struct facts *facts, enum result result, str code, str message);
