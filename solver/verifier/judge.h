// Decides facts with cvc5, and remembers its answers by region. It shares no code with the local verifier.
#pragma once

#include "solver/extract/extract.h"

struct judgement {
    enum result result;
    bool cached;               // cvc5 had already answered for this region
    struct index_list rules;   // that are surely broken; where none is, those that may be
    struct index_list missing; // the unknown variables of the rules that may be broken
    str trouble;               // with RESULT_ERROR: why
};

// One per thread, for any number of policies. It runs a cvc5 process.
struct judge;

// `program` is cvc5's path, or a name to seek in PATH.
MUST_USE struct judge *judge_new(const char *program, struct error *error);
void judge_free(struct judge *judge); // takes NULL

// Decides facts that extraction did not refuse, with their totals filled. `approved` lifts approval rules.
void judge_decide(struct judge *judge, const struct policy *policy, const struct facts *facts, bool approved,
                  struct arena *arena, struct judgement *judgement);
