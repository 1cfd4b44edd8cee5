// When a request may be sent: a cap per second, a circuit breaker, and the wait before a retry. Time is
// passed in.
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

// Spreads calls evenly. Set `per_second`, 0 for no cap, and zero the rest.
struct pace {
    int64_t per_second;
    int64_t debt; // in thousandths of a call
    int64_t counted_ms;
};

size_t pace_allowance(struct pace *pace, int64_t now_ms); // how many calls may go now
void pace_spend(struct pace *pace, size_t calls);
int64_t pace_wait_ms(const struct pace *pace); // until the allowance is above 0

// Set the first two, a threshold of 0 for no breaker, and zero the rest.
struct breaker {
    int64_t threshold, pause_ms;
    int64_t failures, paused_until_ms;
    bool probing;
};

enum breaker_state {
    BREAKER_CLOSED,  // calls go
    BREAKER_OPEN,    // calls fail at once
    BREAKER_READY,   // one request may go, to see whether the service is back: set `probing`
    BREAKER_PROBING, // calls wait to see what becomes of that one
};

enum breaker_state breaker_state(const struct breaker *breaker, int64_t now_ms);
void breaker_record(struct breaker *breaker, bool worked, int64_t now_ms);

// After `attempts` that failed: what the service asked for, and a random time that doubles with each.
int64_t backoff_ms(int64_t attempts, int64_t retry_after_ms);
