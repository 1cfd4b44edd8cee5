// Real actions that show a finding. Each example has been run through extraction and the local check.
#pragma once

#include "solver/policy/policy.h"

// How far a policy holds an action back.
enum rank { RANK_ALLOWED, RANK_WARNED, RANK_HELD, RANK_BLOCKED, RANK_TERMINAL };

// What one policy makes of an example's last action.
struct shown {
    enum result result;
    enum rank rank;
    struct index_list rules, missing; // as in a verdict
};

// The actions are to be replayed in order from an empty ledger, with their context believed. All but the
// last are allowed: they only build up totals.
struct example {
    str *actions;          // JSON objects, each with its `agent` and `time`
    size_t count;          // 0 when there is no example
    bool needs_approval;   // an action before the last is allowed only once a person approves it
    struct shown shown[2]; // by policy; the second is for the new policy of a diff
};

// "allow", "allow_with_warning", "human_review", "block" or "terminal_block".
extern const char *const rank_names[RANK_TERMINAL + 1];
