#include "solver/remote/throttle.h"

#include "base/clock.h"
#include "base/random.h"

enum {
    CALL_COST = 1000,
    SLACK_MS = 10,
    HIGHEST_RATE = 100000000,
    FIRST_BACKOFF_MS = 100,
    MOST_DOUBLINGS = 6
};

static bool is_capped(const struct pace *pace) {
    return pace->per_second && pace->per_second < HIGHEST_RATE;
}

size_t pace_allowance(struct pace *pace, int64_t now_ms) {
    if (!is_capped(pace))
        return SIZE_MAX;
    int64_t elapsed_ms = now_ms - pace->counted_ms;
    pace->counted_ms = now_ms;
    pace->debt -= (elapsed_ms < DAY_MS ? elapsed_ms : DAY_MS) * pace->per_second;
    // A little credit makes up for waking late. More would allow a burst after a quiet time.
    if (pace->debt < -SLACK_MS * pace->per_second)
        pace->debt = -SLACK_MS * pace->per_second;
    return pace->debt > 0 ? 0 : (size_t)(1 - pace->debt / CALL_COST);
}

void pace_spend(struct pace *pace, size_t calls) {
    if (is_capped(pace))
        pace->debt += (int64_t)calls * CALL_COST;
}

int64_t pace_wait_ms(const struct pace *pace) {
    return pace->debt > 0 ? (pace->debt + pace->per_second - 1) / pace->per_second : 0;
}

enum breaker_state breaker_state(const struct breaker *breaker, int64_t now_ms) {
    if (!breaker->threshold || breaker->failures < breaker->threshold)
        return BREAKER_CLOSED;
    if (now_ms < breaker->paused_until_ms)
        return BREAKER_OPEN;
    return breaker->probing ? BREAKER_PROBING : BREAKER_READY;
}

void breaker_record(struct breaker *breaker, bool worked, int64_t now_ms) {
    breaker->failures = worked ? 0 : breaker->failures + 1;
    breaker->paused_until_ms = now_ms + breaker->pause_ms;
    breaker->probing = false;
}

int64_t backoff_ms(int64_t attempts, int64_t retry_after_ms) {
    uint32_t chance;
    random_fill(&chance, sizeof chance);
    int64_t base_ms = (int64_t)FIRST_BACKOFF_MS
                      << (attempts <= MOST_DOUBLINGS ? attempts - 1 : MOST_DOUBLINGS);
    return (retry_after_ms > base_ms ? retry_after_ms : base_ms) + chance % base_ms;
}
