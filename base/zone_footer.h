// The POSIX TZ string that ends a zone's file, such as "EST5EDT,M3.2.0,M11.1.0": its rule for every later
// year.
#pragma once

#include "base/str.h"

// When the clocks change, in the local time that is ending.
struct zone_change {
    char form; // 'M': the week-th weekday `day` of `month`; 'J': `day` from 1, without leap days; 0: from 0
    int month, week, day;
    int32_t time_s;
};

struct zone_footer {
    int32_t standard_s, summer_s; // local time minus UTC
    bool has_summer;
    struct zone_change start, end;
};

MUST_USE bool zone_footer_parse(str text, struct zone_footer *footer);
int32_t zone_footer_offset_s(const struct zone_footer *footer, int64_t time_s);
