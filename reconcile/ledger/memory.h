// A private ledger for one thread. Recorded times may jump about, so it keeps what has expired until it
// has grown large, and then drops only what had expired before all of its recent changes.
#pragma once

#include "reconcile/ledger/ledger.h"

struct ledger *memory_ledger_new(void);
void memory_ledger_free(struct ledger *ledger); // takes NULL

void memory_ledger_commit(struct ledger *ledger, const struct ledger_changes *changes);

// The latest expiry of anything dropped, or 0. A decision dated before it may have missed something.
int64_t memory_ledger_forgot_until_ms(const struct ledger *ledger);
