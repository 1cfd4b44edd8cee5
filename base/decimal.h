// Exact decimals: 18 places, magnitude under 10^20. What does not fit is refused, never rounded.
#pragma once

#include "base/arena.h"
#include "base/buf.h"

typedef struct {
    __int128 units; // of 10^-18
} decimal;

#define DECIMAL_SCALE INT64_C(1000000000000000000)

static inline decimal decimal_from_int(int64_t value) {
    return (decimal){(__int128)value * DECIMAL_SCALE};
}

static inline int decimal_compare(decimal a, decimal b) {
    return (a.units > b.units) - (a.units < b.units);
}

static inline int decimal_sign(decimal value) {
    return (value.units > 0) - (value.units < 0);
}

static inline decimal decimal_negate(decimal value) {
    return (decimal){-value.units};
}

static inline bool decimal_is_integer(decimal value) {
    return value.units % DECIMAL_SCALE == 0;
}

// A sign, digits with an optional point, and an optional exponent. No spaces, no separators.
MUST_USE bool decimal_parse(str text, decimal *value);

// False when the exact result is out of range or needs more than 18 places.
MUST_USE bool decimal_add(decimal a, decimal b, decimal *sum);
MUST_USE bool decimal_subtract(decimal a, decimal b, decimal *difference);
MUST_USE bool decimal_multiply(decimal a, decimal b, decimal *product);

// The shortest plain form: "250", "-0.5".
void decimal_write(struct buf *out, decimal value);
str decimal_text(struct arena *arena, decimal value);
