// How far a partition has been decided. Redis holds one, and Kafka another in its group's offsets.
#pragma once

#include "reconcile/receipt/receipt.h"

// All zero before the first decision.
struct position {
    int64_t offset;  // of the next action
    int64_t time_ms; // of the last decision
    struct chain chain;
};

// Just past a decision that has a receipt and ends its batch.
struct position position_after(const struct decision *decision);

// Whether both stand after the same signed batch.
bool position_same(const struct position *a, const struct position *b);

// "1 OFFSET TIME SEQUENCE ROOT", where 1 is the format; nothing before the first decision.
void position_write(struct buf *out, const struct position *position);
MUST_USE bool position_parse(str text, struct position *position);
