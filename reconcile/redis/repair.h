// Repairing the ledger, one node at a time. From its beginning to its end nobody owns a partition.
// It ends by keeping the keys as they are, by adopting a rebuilt set, or by giving up.
#pragma once

#include "reconcile/redis/ledger.h"

struct repair {
    struct redis_ledger *ledger;
    int64_t lease_ms;
    char token[LEDGER_OWNER_SIZE + 1];
    char found_space[LEDGER_SPACE_SIZE + 1]; // empty when there are no keys to trust
    char new_space[LEDGER_SPACE_SIZE + 1];   // empty unless rebuilding
};

// Ends every claim and gives the positions of partitions 0 to `count` - 1. Fails while another repair runs.
MUST_USE bool repair_begin(struct repair *repair, struct redis_ledger *ledger, int64_t lease_ms,
                           struct position *positions, size_t count, struct error *error);

// Call this or repair_write more often than the lease runs out.
MUST_USE bool repair_renew(struct repair *repair, struct error *error);

// Turns the ledger's reader to a new, empty set of keys, which repair_write fills.
void repair_start_afresh(struct repair *repair);
MUST_USE bool repair_write(struct repair *repair, const struct ledger_changes *changes, struct error *error);

MUST_USE bool repair_keep(struct repair *repair, struct error *error);
MUST_USE bool repair_adopt(struct repair *repair, const struct position *positions, size_t count, str totals,
                           struct error *error);
void repair_give_up(struct repair *repair);
