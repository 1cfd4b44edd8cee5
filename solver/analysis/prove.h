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

// The claim is a rule that the policy is to enforce already. A `bare` one is a condition that names no kind;
// if it reads only totals, it must hold of them at all times.
struct proof prove_claim(const struct policy *policy, const struct rule *claim, bool bare,
                         int64_t solver_work, struct arena *arena);
