// One thread's means to check actions against one set of policies. Pending records keep it alive, so each
// is decided by the policy that read it, whatever is reloaded meanwhile.
#pragma once

#include "reconcile/engine/totals.h"
#include "solver/local/local.h"
#include "solver/policy/policy_set.h"

struct checker {
    const struct policy *policy;
    struct extractor *extractor;
    struct local *local;
    struct index_list *totals_by_kind;
    struct index_list evidence; // the variables that depend on the time
    bool may_hold;              // some rule asks for approval
    struct calendar calendar;
};

struct checkers;

struct checkers *checkers_new(struct policy_set *policies, int64_t solver_work);
struct checkers *checkers_retain(struct checkers *checkers);
void checkers_release(struct checkers *checkers); // takes NULL

// The checker of the policy that governs the action's agent.
MUST_USE struct checker *checkers_choose(struct checkers *checkers, const struct action *action,
                                         struct error *error);
bool variable_is_trusted(const struct variable *variable);
