// A policy as an SMT-LIB script that defines `permitted` for one action. It asks nothing: add assertions and
// (check-sat).
#pragma once

#include "solver/policy/policy.h"

void script_write(struct buf *out, const struct policy *policy);
