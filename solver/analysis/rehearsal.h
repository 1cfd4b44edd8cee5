// Runs a would-be example through extraction and the local check, keeping its totals as a ledger would.
#pragma once

#include "solver/analysis/schedule.h"
#include "solver/analysis/world.h"

struct rehearsal {
    struct example example;
    struct facts facts[MAX_SIDES]; // of the last action, with the totals before it
};

// Fills in the rest of an example whose actions are set. False when one before the last is not allowed.
MUST_USE bool rehearse(struct world *world, const struct schedule *schedule, struct arena *arena,
                       struct rehearsal *rehearsal);

// What an allowed action with these facts adds to a total.
decimal rehearsal_added(const struct total *total, const struct facts *facts);
