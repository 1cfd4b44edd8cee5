// Decisions counted over time, in buckets that widen as the stream's span grows. Start it zeroed.
#pragma once

#include "base/buf.h"

enum { TIMELINE_BUCKETS = 96 };

enum series { SERIES_ALLOWED, SERIES_HELD, SERIES_BLOCKED, SERIES_ERROR, SERIES_COUNT };

struct timeline {
    size_t width;  // an index into the widths
    int64_t first; // the time of the first bucket, in widths
    size_t count;
    uint64_t buckets[TIMELINE_BUCKETS][SERIES_COUNT];
};

void timeline_add(struct timeline *timeline, int64_t time_ms, enum series series);
void timeline_write_json(struct buf *out, const struct timeline *timeline);
