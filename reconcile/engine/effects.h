// What a decision does to the ledger: totals, allowed ids, holds and counts of retries. Deciding and
// rebuilding both come through here, so the decisions topic is enough to make the ledger again.
#pragma once

#include "base/settings.h"
#include "reconcile/ledger/view.h"
#include "schemas/decision.h"

// Applies recorded decisions to the view, reading what they need in one round trip. A partition's decisions
// must come in order; partitions may come in any.
MUST_USE bool effects_restore(struct view *view, const struct settings *settings,
                              const struct decision *decisions, size_t count, struct error *error);

// The longest that a decision's effects on ids, holds and runs are kept.
int64_t effects_lifetime_ms(const struct settings *settings);
