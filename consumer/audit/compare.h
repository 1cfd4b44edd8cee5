// Holds a recorded decision against what was worked out for it. Each is false, with how they differ, if they
// do.
#pragma once

#include "solver/local/local.h"

// The decision agrees with itself: only SAT allows, only with every verifier's SAT, and adds only then.
MUST_USE bool compare_with_itself(const struct decision *recorded, struct error *difference);

MUST_USE bool compare_verdict(const struct decision *recorded, const struct verdict *verdict,
                              struct error *difference);

// `worked` has only its facts set.
MUST_USE bool compare_facts(const struct decision *recorded, const struct decision *worked,
                            struct error *difference);
