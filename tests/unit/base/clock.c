#include "base/clock.h"

#include "support/test.h"

#include <time.h>

static const char *const same_moment[] = {"2026-03-02T15:00:00.250Z",
                                          "2026-03-02t10:00:00.2509-05:00",
                                          "2026-03-02 20:30:00.25+0530",
                                          "1772463600.25",
                                          "1772463600250",
                                          "1772463600250000",
                                          "1772463600250000000"};

TEST_LOOP(every_spelling_gives_the_same_time, COUNT_OF(same_moment)) {
    int64_t time_ms;
    ck_assert(clock_parse(str_from(same_moment[_i]), &time_ms));
    ck_assert_int_eq(time_ms, 1772463600250);
}

static const char *const no_time[] = {
    "",           "2026-03-02", "2026-03-02T15:00:00",  "2026-02-29T00:00:00Z", "2026-03-02T24:00:00Z",
    "01/02/2026", "-5",         "2026-03-02T15:00:00.Z"};

TEST_LOOP(an_ambiguous_or_impossible_time_is_refused, COUNT_OF(no_time)) {
    int64_t time_ms;
    ck_assert(!clock_parse(str_from(no_time[_i]), &time_ms));
}

TEST(the_calendar_agrees_with_the_c_library) {
    uint64_t seed = 3;
    struct buf out = {0};
    for (int i = 0; i < 5000; i++) {
        time_t seconds = (time_t)(test_random(&seed) % (CLOCK_MAX_MS / SECOND_MS));
        struct tm parts;
        char want[32];
        int64_t back;
        strftime(want, sizeof want, "%FT%T.000Z", gmtime_r(&seconds, &parts));
        out.len = 0;
        clock_write(&out, seconds * SECOND_MS);
        ck_assert_str_eq(buf_cstr(&out), want);
        ck_assert(clock_parse(buf_str(&out), &back) && back == seconds * SECOND_MS);
    }
    buf_free(&out);
}

TEST(a_duration_needs_its_unit) {
    int64_t duration_ms;
    ck_assert(clock_parse_duration(STR("30d"), &duration_ms) && duration_ms == 30 * (int64_t)DAY_MS);
    ck_assert(!clock_parse_duration(STR("30"), &duration_ms));
    ck_assert(!clock_parse_duration(STR("99999999999999999w"), &duration_ms));
}
