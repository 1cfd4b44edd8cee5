// One policy with many sorts of variable, and a way to decide an action under a few rules of it.
#pragma once

#include "solver/local/local.h"

#define RULES "rules: |\n"
#define RULE(text) "  " text "\n"

struct fixture {
    struct policy *policy;
    struct extractor *extractor;
    struct local *local;
    struct facts facts;
    struct verdict verdict;
    const char *total; // the daily total of the next action; NULL for 0
    bool approved;
};

// `rest` follows vocabulary.yaml in the policy.
struct fixture fixture_open(const char *rest);
void fixture_close(struct fixture *fixture);

// Decides a call of `pay` with these arguments, in which ' stands for ". Gives the result, the rules of the
// reasons and what is missing: "UNSAT 1 3", "SATISFIABLE 2 ?amount".
const char *fixture_decide(struct fixture *fixture, const char *args);

// The messages of the hints for the last action, one after another.
const char *fixture_hints(struct fixture *fixture);
