// Time, as milliseconds since the Unix epoch, and its text forms.
#pragma once

#include "base/buf.h"

enum { SECOND_MS = 1000, MINUTE_MS = 60 * SECOND_MS, HOUR_MS = 60 * MINUTE_MS, DAY_MS = 24 * HOUR_MS };

// The last moment of the year 9999. Times run from 0 to this.
#define CLOCK_MAX_MS INT64_C(253402300799999)

int64_t clock_now_ms(void);
int64_t clock_monotonic_ms(void);
void clock_sleep_ms(int64_t duration_ms);

// RFC 3339 with its offset (a space may stand for the T), or epoch seconds, milliseconds, microseconds or
// nanoseconds, told apart by size. Digits below a millisecond are dropped.
MUST_USE bool clock_parse(str text, int64_t *time_ms);

// "2026-01-05T10:00:00.000Z"
void clock_write(struct buf *out, int64_t time_ms);

// "250ms", "60s", "5m", "24h", "30d" or "2w".
MUST_USE bool clock_parse_duration(str text, int64_t *duration_ms);

// The Gregorian calendar, in days since 1970-01-01. Months and days count from 1.
struct date {
    int year, month, day;
};

int64_t clock_days_from_date(struct date date);
struct date clock_date_from_days(int64_t days);
