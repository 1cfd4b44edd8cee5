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

// The ledger's entries about one action. An entry is NULL where nothing is to be remembered.
struct action_entries {
    struct ledger_entry *allowed, *hold, *report, *retries;
    struct digest content; // set once `has_content`
    bool has_content;
    bool refundable; // a report may come, so what the action added is kept with its id
};

struct effects {
    struct view *view;
    const struct settings *settings;
    struct buf *scratch;
};

// Wants the action's id, and its report or hold if it is an answer of that kind. `may_hold` and
// `counts_retries` ask for those entries too.
void effects_want(const struct effects *effects, const struct action *action, bool may_hold,
                  bool counts_retries, struct action_entries *entries);

const struct digest *effects_content(const struct effects *effects, const struct action *action,
                                     struct action_entries *entries);

// The entries, and the totals that the decision adds to, have been loaded.
void effects_apply(const struct effects *effects, const struct decision *decision,
                   struct action_entries *entries);
