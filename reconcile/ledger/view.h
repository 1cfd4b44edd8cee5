// A batch's working copy of the ledger: it reads each key once and collects the changes. One thread.
#pragma once

#include "reconcile/ledger/ledger.h"

struct view;

struct view *view_new(struct ledger *ledger);
void view_free(struct view *view); // takes NULL
void view_reset(struct view *view);

// The key's entry, which holds no value until the next view_load. It lasts until the view is reset.
struct ledger_entry *view_want(struct view *view, str key);

// Reads every key wanted since the last load, in one round trip.
MUST_USE bool view_load(struct view *view, struct error *error);

// The value as the changes so far leave it, until it is set again; empty when absent.
static inline str view_value(const struct ledger_entry *entry) {
    return entry->changed ? entry->after : entry->before;
}

// Copies `value`. The entry's expiry never moves earlier within a view.
void view_set(struct view *view, struct ledger_entry *entry, str value, int64_t expires_ms);

struct ledger_changes view_changes(const struct view *view, int64_t time_ms);
