// Trees and rules as English. The text compiles to the same tree, unless it needs what only SMT-LIB can say.
// It holds the policy's own names and literals, so it is not yet safe for a terminal.
#pragma once

#include "solver/policy/policy.h"

void english_write(struct buf *out, const struct policy *policy, const struct expr *expr);

// "If C, then the refund is not permitted."
void english_write_rule(struct buf *out, const struct policy *policy, const struct rule *rule);

// "the sum of the refund amount over allowed actions, per customer, in the last 30d"
void english_write_total(struct buf *out, const struct policy *policy, const struct total *total);

// Whether the grammar has words for all of it.
bool english_can_say(const struct expr *expr);

// "forbid", "terminal", "approval", "warn" and "permit".
extern const char *const effect_names[EFFECT_PERMIT + 1];
