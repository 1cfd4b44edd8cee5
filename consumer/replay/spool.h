// Puts the records of several partitions in order of time, keeping each partition's own order. They wait in
// a temporary file for each partition, so memory does not grow with the stream.
#pragma once

#include "base/decimal.h"
#include "base/error.h"

struct spooled {
    int32_t partition;
    int64_t offset, time_ms;
    decimal rank; // among records of one time, the lowest goes first
    size_t size;  // of the whole record
    str bytes;
};

struct spool;

struct spool *spool_new(void);
void spool_free(struct spool *spool); // takes NULL

MUST_USE bool spool_add(struct spool *spool, const struct spooled *record, struct error *error);

// After the last spool_add. Sets `*record` to NULL at the end; it lasts until the next call.
MUST_USE bool spool_next(struct spool *spool, const struct spooled **record, struct error *error);
