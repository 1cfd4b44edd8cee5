// A journal entry: one batch's records exactly as they go to Kafka, and the positions that it joins.
#pragma once

#include "base/cursor.h"
#include "reconcile/redis/position.h"

struct journal_record {
    str key, value, traceparent;
};

// Begin, then add one record for each sequence number from `from` to `to`.
void journal_begin(struct buf *out, const struct position *from, const struct position *to);
void journal_add(struct buf *out, const struct journal_record *record);

struct journal_entry {
    struct position from, to;
    size_t count;
    struct cursor records;
};

// Checks the whole entry, which must outlive what is read from it.
MUST_USE bool journal_open(str bytes, struct journal_entry *entry, struct error *error);
bool journal_next(struct journal_entry *entry, struct journal_record *record); // false after the last
