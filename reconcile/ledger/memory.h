// A private ledger for one thread. It drops what has expired by the time of the changes that it is given.
#pragma once

#include "reconcile/ledger/ledger.h"

struct ledger *memory_ledger_new(void);
void memory_ledger_free(struct ledger *ledger); // takes NULL

void memory_ledger_commit(struct ledger *ledger, const struct ledger_changes *changes);
