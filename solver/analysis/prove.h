// Proves a claim about a policy, or finds the actions that break it.
#pragma once

#include "solver/analysis/example.h"

enum proof_status { PROOF_PROVED, PROOF_BROKEN, PROOF_UNDECIDED };

struct proof {
    enum proof_status status;
    bool by_induction; // the claim is about totals, after any sequence of actions
    bool vacuous;      // it was proved of no action at all: none of its kinds can pass
    struct example example;
    str totals; // where a sequence breaks it: "daily total is 700"
};

// A bare claim that reads only totals must hold of them at all times. Any other is about every action.
struct proof prove_claim(const struct policy *policy, const struct policy_claim *claim, int64_t solver_work,
                         struct arena *arena);
