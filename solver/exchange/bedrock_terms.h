// The rules of a definition that is being imported, as SMT-LIB over only the variables that an action gives.
#pragma once

#include "base/json.h"
#include "base/map.h"

struct bedrock_terms {
    struct arena *arena;
    str claim;               // the variable that an action claims, or empty
    bool claim_holds;        // what is put in its place
    struct map *definitions; // from a derived variable's name to its term, a `str`; empty until it is found
};

// Notes the rule when it defines a derived variable, and says whether it does.
bool bedrock_terms_define(struct bedrock_terms *terms, str expression);

// The expression on one line, with the claim and the derived variables replaced. False unless it is one term,
// so that it cannot pass for anything else in a policy.
MUST_USE bool bedrock_terms_write(struct buf *out, const struct bedrock_terms *terms, str expression,
                                  struct error *error);
