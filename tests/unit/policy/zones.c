#include "base/clock.h"
#include "base/zone.h"
#include "support/test.h"

#include <stdlib.h>
#include <time.h>

static const struct zone *zone_called(const char *name) {
    struct error error;
    const struct zone *zone = zone_load(test_arena(), str_from(name), &error);
    ck_assert_msg(zone, "%s", error.message);
    return zone;
}

static const char *const zones[] = {"America/New_York", "Europe/Dublin",     "Australia/Lord_Howe",
                                    "Asia/Kathmandu",   "America/Santiago",  "Asia/Jerusalem",
                                    "America/Nuuk",     "Africa/Casablanca", "America/Havana",
                                    "Pacific/Apia",     "Etc/GMT+12"};

// Up to the year 2200, so that most times lie past the file's last transition.
TEST_LOOP(offsets_agree_with_the_c_library_and_periods_follow_each_other, COUNT_OF(zones)) {
    const struct zone *zone = zone_called(zones[_i]);
    uint64_t seed = 7;
    setenv("TZ", zones[_i], 1);
    tzset();
    for (int i = 0; i < 1500; i++) {
        time_t time_s = (time_t)(test_random(&seed) % (INT64_C(230) * 365 * 86400));
        struct tm local;
        localtime_r(&time_s, &local);
        enum calendar_unit unit = (enum calendar_unit)(i % 3);
        struct period period = zone_period(zone, unit, time_s * SECOND_MS);
        if (zone_offset_ms(zone, time_s * SECOND_MS) != local.tm_gmtoff * SECOND_MS ||
            period.end_ms <= time_s * SECOND_MS ||
            zone_period(zone, unit, period.end_ms - 1).first_day != period.first_day ||
            zone_period(zone, unit, period.end_ms).first_day <= period.first_day)
            ck_abort_msg("%s at %lld", zones[_i], (long long)time_s);
    }
}

static const struct {
    const char *zone;
    enum calendar_unit unit;
    const char *time, *end;
    struct date first;
} periods[] = {
    {"UTC", CALENDAR_WEEK, "2026-01-04T23:59:59Z", "2026-01-05T00:00:00Z", {2025, 12, 29}},
    {"Asia/Tokyo", CALENDAR_MONTH, "2026-11-30T15:00:00Z", "2026-12-31T15:00:00Z", {2026, 12, 1}},
    {"America/New_York", CALENDAR_DAY, "2026-03-08T05:00:00Z", "2026-03-09T04:00:00Z", {2026, 3, 8}},
    {"America/New_York", CALENDAR_DAY, "2026-11-02T04:59:59Z", "2026-11-02T05:00:00Z", {2026, 11, 1}},
    {"America/Sao_Paulo", CALENDAR_DAY, "2018-11-03T12:00:00Z", "2018-11-04T03:00:00Z", {2018, 11, 3}},
    {"America/Sao_Paulo", CALENDAR_DAY, "2019-02-17T02:30:00Z", "2019-02-17T03:00:00Z", {2019, 2, 16}},
    {"Pacific/Apia", CALENDAR_DAY, "2011-12-30T09:00:00Z", "2011-12-30T10:00:00Z", {2011, 12, 29}},
};

TEST_LOOP(a_period_ends_at_local_midnight_even_when_that_is_skipped_or_repeated, COUNT_OF(periods)) {
    int64_t time_ms, end_ms;
    ck_assert(clock_parse(str_from(periods[_i].time), &time_ms) &&
              clock_parse(str_from(periods[_i].end), &end_ms));
    struct period period = zone_period(zone_called(periods[_i].zone), periods[_i].unit, time_ms);
    ck_assert_int_eq(period.first_day, clock_days_from_date(periods[_i].first));
    ck_assert_int_eq(period.end_ms, end_ms);
}

TEST(only_a_zone_s_own_name_is_one) {
    static const char *const names[] = {"",         "America", "localtime", "leapseconds", "/etc/localtime",
                                        "right/UTC"};
    struct error error;
    for (size_t i = 0; i < COUNT_OF(names); i++)
        ck_assert(!zone_load(test_arena(), str_from(names[i]), &error));
}
