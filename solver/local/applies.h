// Which parts of a policy bear on an action of some kinds.
#pragma once

#include "solver/policy/policy.h"

bool rule_applies(const struct rule *rule, struct index_list kinds);

// Only when all that it reads belongs to the action: another kind's variable has no value to constrain.
bool assumption_applies(const struct policy *policy, const struct rule *assumption, struct index_list kinds);

bool total_applies(const struct total *total, struct index_list kinds); // whether such an action adds to it

// NULL when none of the kinds has the variable.
const struct source *source_for(const struct variable *variable, struct index_list kinds);

// Whether anything but an LLM can give the variable a value.
bool source_reads_something(const struct source *source);
