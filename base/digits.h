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
