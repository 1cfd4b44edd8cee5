// A total as the ledger holds it: buckets of an amount and the time until which it counts. A calendar or
// run total has one bucket; a rolling total has one for each hundredth of its window that saw an action.
#pragma once

#include "reconcile/ledger/view.h"
#include "schemas/decision.h"

// What counts at `now_ms`. False when the value is damaged, or of a later version.
MUST_USE bool tally_read(str value, int64_t now_ms, decimal *sum);

// Adds to the entry, or takes a refund from it, never going below zero. A value that cannot be read is left
// as it is, so that it goes on blocking. `scratch` is overwritten.
void tally_add(struct view *view, struct ledger_entry *entry, const struct addition *addition,
               struct buf *scratch);
