// Between the solver's values and the facts that a decision shows.
#pragma once

#include "solver/extract/extract.h"

// Sets the decision's facts to every value that is known and given.
void fact_list_write(const struct policy *policy, const struct facts *facts, struct arena *arena,
                     struct decision *decision);

// A shown fact as a value of the variable; VALUE_UNREADABLE when it is not one.
struct value fact_list_value(const struct variable *variable, const struct fact *fact, struct arena *arena);

// Puts what an LLM extracted for a recorded decision into facts that were just read from its action.
void fact_list_reuse(const struct policy *policy, const struct decision *recorded, struct arena *arena,
                     struct facts *facts);

// A decision shows no fact for an optional value that an LLM found absent. Where this very policy passed the
// action, such a value was absent or could not matter, so a replay takes it as absent.
void fact_list_assume_absent(const struct policy *policy, const struct decision *recorded,
                             struct facts *facts);
