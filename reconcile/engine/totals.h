// Which of the ledger's keys an action's totals are, and what the action adds to them.
#pragma once

#include "base/zone.h"
#include "solver/extract/extract.h"

// A total's keys start with this and its definition.
#define TOTAL_KEY_START STR("t:")

// The last calendar periods looked up in one zone. Start it zeroed.
struct calendar {
    struct period periods[CALENDAR_MONTH + 1];
    int64_t from_ms[CALENDAR_MONTH + 1];
};

// Whose total is meant, and when.
struct total_scope {
    const struct policy *policy;
    struct calendar *calendar;
    str agent, run;
    const struct value *values; // one per variable; may be NULL for a total that is per no variable
    int64_t time_ms, run_lifetime_ms;
};

// Fills all of `addition` but its amount. Its key lies in `scratch`. False when it is unknown whose it is.
MUST_USE bool total_locate(const struct total_scope *scope, const struct total *total, struct buf *scratch,
                           struct addition *addition);

// What an action of one of the total's kinds adds, which is never negative. False when that is unknown.
MUST_USE bool total_amount(const struct total *total, const struct value *values, decimal *amount);

// For each kind, the totals that its actions add to or that its rules read.
struct index_list *totals_by_kind(struct arena *arena, const struct policy *policy);

// Whose total a key is, for a person: "billing", "billing / run-7", or nothing for the fleet's.
str total_owner(struct arena *arena, str key);
