// What a gate keeps beside a partition's committed offset, so that Kafka alone can tell what has been begun.
#pragma once

#include "base/buf.h"
#include "schemas/decision.h"

// All zero when nothing has been begun.
struct bookmark {
    int64_t next_sequence, time_ms; // past, and the latest of, all the decisions begun
    bool begun;                     // the record at the offset was begun, and has not been reported
};

// "v1 NEXT_SEQUENCE TIME_MS begun", or "... idle". Empty text is the zero bookmark.
void bookmark_write(const struct bookmark *bookmark, struct buf *out);
MUST_USE bool bookmark_parse(str text, struct bookmark *bookmark);

// These take a decision whose receipt has been checked.
bool bookmark_covers(const struct bookmark *bookmark, const struct decision *decision);
struct bookmark bookmark_begin(struct bookmark bookmark, const struct decision *decision);
