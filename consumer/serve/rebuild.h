// Makes the ledger again from the decisions topic.
#pragma once

#include "consumer/serve/recovery.h"
#include "reconcile/redis/repair.h"

// How long a decision can bear on later ones under these policies; without any, for ever.
int64_t rebuild_horizon_ms(const struct settings *settings, const struct policy_set *policies);

// Writes the effects of each partition's chain, up to its head, into the repair's new keys. `heads[p]` is
// that of partition p. It is hopeless when a decision that may still count is missing.
MUST_USE bool rebuild(struct recovery *recovery, struct repair *repair, const struct head *heads,
                      size_t count, struct error *error);
