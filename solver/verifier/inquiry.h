// The questions to cvc5 that give a problem its result, in the order of the policy format's table.
#pragma once

#include "solver/verifier/cvc5.h"
#include "solver/verifier/problem.h"

struct finding {
    enum result result;
    struct index_list rules; // as in judge.h
    struct index_list idle;  // the rules that read nothing unknown and take no effect
};

// False when cvc5 fails or does not know.
MUST_USE bool inquire(struct cvc5 *cvc5, const struct problem *problem, struct arena *arena,
                      struct finding *finding, struct error *error);
