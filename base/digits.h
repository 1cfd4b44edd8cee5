// Decimal digits, two at a time.
#pragma once

#include "base/str.h"

// `value` is under 100.
static inline void digits_put_pair(char *out, uint32_t value) {
    static const char pairs[] = "00010203040506070809101112131415161718192021222324"
                                "25262728293031323334353637383940414243444546474849"
                                "50515253545556575859606162636465666768697071727374"
                                "75767778798081828384858687888990919293949596979899";
    memcpy(out, &pairs[2 * (size_t)value], 2);
}

// `exponent` is at most 19.
static inline uint64_t digits_power(size_t exponent) {
    static const uint64_t powers[] = {1,
                                      10,
                                      100,
                                      1000,
                                      10000,
                                      100000,
                                      1000000,
                                      10000000,
                                      100000000,
                                      1000000000,
                                      10000000000,
                                      100000000000,
                                      1000000000000,
                                      10000000000000,
                                      100000000000000,
                                      1000000000000000,
                                      10000000000000000,
                                      100000000000000000,
                                      1000000000000000000,
                                      10000000000000000000U};
    return powers[exponent];
}

static inline size_t digits_count(uint64_t value) {
    // A bit is worth 1233/4096 of a digit, and the guess from that is right or one short.
    size_t guess = (size_t)(64 - __builtin_clzll(value | 1)) * 1233 >> 12;
    return guess + ((value | 1) >= digits_power(guess));
}

// Writes `value` so that it ends just before `end`, and returns where it starts.
static inline char *digits_put_before(char *end, uint64_t value) {
    for (; value >= 100; value /= 100)
        digits_put_pair(end -= 2, (uint32_t)(value % 100));
    if (value < 10)
        *--end = (char)('0' + value);
    else
        digits_put_pair(end -= 2, (uint32_t)value);
    return end;
}
