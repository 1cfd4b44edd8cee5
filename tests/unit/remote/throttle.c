#include "solver/remote/throttle.h"
#include "support/test.h"

TEST_LOOP(a_pace_sends_its_rate_and_no_burst, 4) {
    static const int64_t rates[] = {1, 7, 1000, 25000};
    struct pace pace = {.per_second = rates[_i]};
    int64_t sent = 0;
    for (int64_t now_ms = 5000000; now_ms < 5010000; now_ms += 3) {
        size_t allowance = pace_allowance(&pace, now_ms);
        ck_assert_int_le(allowance, 1 + rates[_i] / 100);
        ck_assert(allowance || pace_wait_ms(&pace) > 0);
        pace_spend(&pace, allowance);
        sent += (int64_t)allowance;
    }
    ck_assert_int_ge(sent, rates[_i] * 10);
    ck_assert_int_le(sent, rates[_i] * 10 + 1 + rates[_i] / 100);
}

TEST(a_breaker_opens_on_failures_in_a_row_and_closes_after_one_probe) {
    struct breaker breaker = {.threshold = 2, .pause_ms = 100};
    breaker_record(&breaker, false, 0);
    breaker_record(&breaker, true, 0);
    breaker_record(&breaker, false, 0);
    ck_assert_int_eq(breaker_state(&breaker, 0), BREAKER_CLOSED);
    breaker_record(&breaker, false, 10);
    ck_assert_int_eq(breaker_state(&breaker, 109), BREAKER_OPEN);
    ck_assert_int_eq(breaker_state(&breaker, 110), BREAKER_READY);
    breaker.probing = true;
    ck_assert_int_eq(breaker_state(&breaker, 110), BREAKER_PROBING);
    breaker_record(&breaker, false, 120);
    ck_assert_int_eq(breaker_state(&breaker, 219), BREAKER_OPEN);
    breaker_record(&breaker, true, 230);
    ck_assert_int_eq(breaker_state(&breaker, 230), BREAKER_CLOSED);
}

TEST(a_backoff_doubles_varies_and_respects_the_service) {
    int64_t first = backoff_ms(1, 0);
    bool varies = false;
    for (int i = 0; i < 100; i++) {
        int64_t wait_ms = backoff_ms(1, 0);
        varies |= wait_ms != first;
        ck_assert(wait_ms >= 100 && wait_ms < 200);
        ck_assert_int_ge(backoff_ms(3, 0), 400);
        ck_assert_int_lt(backoff_ms(1000, 0), 12800);
        ck_assert_int_ge(backoff_ms(1, 3000), 3000);
    }
    ck_assert(varies);
}
