// IANA time zones from the system's tzdata, without the process's TZ. Threads may share a zone.
#pragma once

#include "base/arena.h"
#include "base/error.h"

struct zone;

enum calendar_unit { CALENDAR_DAY, CALENDAR_WEEK, CALENDAR_MONTH }; // a week starts on Monday

struct period {
    int64_t first_day; // the local date on which it starts, in days since 1970-01-01
    int64_t end_ms;    // by when it is over
};

MUST_USE const struct zone *zone_load(struct arena *arena, str name, struct error *error);
str zone_name(const struct zone *zone);

// Local time minus UTC.
int64_t zone_offset_ms(const struct zone *zone, int64_t time_ms);

// The local day, week or month that holds `time_ms`.
struct period zone_period(const struct zone *zone, enum calendar_unit unit, int64_t time_ms);
