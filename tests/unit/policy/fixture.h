// A vocabulary with every type, and with names that overlap or hold the grammar's own words.
#pragma once

#include "solver/policy/policy.h"
#include "support/test.h"

// The policy with these rules, or NULL. `more` holds further top-level keys.
struct policy *fixture_compile(const char *more, const char *rules, struct error *error);

// The rules in fixed words, a line each with its label; or the error.
const char *fixture_meaning(const char *rules);

// The error of a whole file that must not compile.
const char *fixture_error(const char *name, const char *text);
