// Reads out of a policy's rules how high a total may go. It is for people to look at: nothing is decided on
// it.
#pragma once

#include "solver/policy/policy.h"

struct cap {
    const struct rule *rule;
    decimal limit;
    bool exclusive;   // the total has to stay below the limit
    bool conditional; // the rule asks about something else too, or about only some of the total's kinds
};

// The lowest cap, preferring one that always applies. It knows comparisons of the total, alone or plus what
// the action adds, with a constant; false when no rule has one.
MUST_USE bool cap_find(const struct policy *policy, const struct total *total, struct cap *cap);
