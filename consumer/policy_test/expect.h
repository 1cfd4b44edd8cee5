// What a test expects of a decision: one word, such as `allow`, `block` or `UNSAT`, or a map of fields.
#pragma once

#include "base/yaml_tree.h"
#include "schemas/decision.h"

extern const char *const expect_keys[8];

// A map's keys are known to be among those. On failure `*fault` is the node at fault.
MUST_USE bool expect_validate(const struct yaml *expected, const struct yaml **fault, struct error *error);

// How the decision falls short; empty when it does not. With NULL, it must be allowed.
str expect_compare(struct arena *arena, const struct yaml *expected, const struct decision *decision);
