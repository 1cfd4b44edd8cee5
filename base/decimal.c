#include "base/decimal.h"

#include "base/digits.h"

typedef unsigned __int128 wide;

enum { PLACES = 18, MAX_DIGITS = 38, LONGEST_TEXT = MAX_DIGITS + 2 };

// 10^38 units, the first magnitude out of range.
#define LIMIT ((wide)DECIMAL_SCALE * DECIMAL_SCALE * 100)

static wide magnitude(decimal value) {
    return (wide)(value.units < 0 ? -value.units : value.units);
}

static bool with_sign(wide units, bool negative, decimal *value) {
    if (units >= LIMIT)
        return false;
    value->units = negative ? -(__int128)units : (__int128)units;
    return true;
}

// `exponent` is at most 38.
static wide power_of_ten(int64_t exponent) {
    enum { LARGEST = 19 };
    return exponent <= LARGEST ? digits_power((size_t)exponent)
                               : (wide)digits_power(LARGEST) * digits_power((size_t)exponent - LARGEST);
}

static bool is_digit(char byte) {
    return byte >= '0' && byte <= '9';
}

static bool take_sign(str text, size_t *at) {
    if (*at >= text.len || (text.ptr[*at] != '-' && text.ptr[*at] != '+'))
        return false;
    return text.ptr[(*at)++] == '-';
}

// What follows the digits: nothing, or an exponent. A huge one is clamped, and stays out of range.
static bool parse_exponent(str text, size_t at, int64_t *exponent) {
    *exponent = 0;
    if (at == text.len)
        return true;
    if (text.ptr[at] != 'e' && text.ptr[at] != 'E')
        return false;
    at++;
    bool negative = take_sign(text, &at);
    if (at == text.len)
        return false;
    for (; at < text.len; at++) {
        if (!is_digit(text.ptr[at]))
            return false;
        if (*exponent < INT64_MAX / 100)
            *exponent = *exponent * 10 + text.ptr[at] - '0';
    }
    *exponent = negative ? -*exponent : *exponent;
    return true;
}

// Digits with at most one point, few enough for 64 bits: nearly every amount.
static bool parse_short(str text, decimal *value) {
    uint64_t digits = 0;
    size_t point = text.len;
    if (text.len == 0 || text.len > PLACES || !is_digit(text.ptr[0]))
        return false;
    for (size_t at = 0; at < text.len; at++) {
        if (is_digit(text.ptr[at]))
            digits = digits * 10 + (uint64_t)(text.ptr[at] - '0');
        else if (text.ptr[at] == '.' && point == text.len)
            point = at;
        else
            return false;
    }
    size_t places = point == text.len ? 0 : text.len - point - 1;
    value->units = (__int128)((wide)digits * digits_power(PLACES - places));
    return true;
}

static bool parse_any(str text, decimal *value) {
    size_t at = 0;
    bool negative = take_sign(text, &at), seen_point = false, seen_digit = false;
    // The digits are `significand`, which has `length` of them and does not end in 0, then `zeros` zeros.
    wide significand = 0;
    int64_t length = 0, zeros = 0, places = 0, exponent;
    for (; at < text.len; at++) {
        char byte = text.ptr[at];
        if (byte == '.' && !seen_point) {
            seen_point = true;
            continue;
        }
        if (!is_digit(byte))
            break;
        seen_digit = true;
        places += seen_point;
        if (byte == '0') {
            zeros += length > 0;
            continue;
        }
        length += zeros + 1;
        if (length > MAX_DIGITS)
            return false;
        significand = significand * power_of_ten(zeros + 1) + (wide)(byte - '0');
        zeros = 0;
    }
    if (!seen_digit || !parse_exponent(text, at, &exponent))
        return false;
    int64_t shift = length ? PLACES + zeros + exponent - places : 0;
    return shift >= 0 && length + shift <= MAX_DIGITS &&
           with_sign(significand * power_of_ten(shift), negative, value);
}

bool decimal_parse(str text, decimal *value) {
    return parse_short(text, value) || parse_any(text, value);
}

bool decimal_add(decimal a, decimal b, decimal *sum) {
    decimal exact;
    return !__builtin_add_overflow(a.units, b.units, &exact.units) &&
           with_sign(exact.units < 0 ? -(wide)exact.units : (wide)exact.units, exact.units < 0, sum);
}

bool decimal_subtract(decimal a, decimal b, decimal *difference) {
    return decimal_add(a, decimal_negate(b), difference);
}

bool decimal_multiply(decimal a, decimal b, decimal *product) {
    // With b = whole + fraction and a likewise, only fraction times fraction can need more places.
    wide a_whole = magnitude(a) / DECIMAL_SCALE, a_fraction = magnitude(a) % DECIMAL_SCALE;
    wide b_whole = magnitude(b) / DECIMAL_SCALE, b_fraction = magnitude(b) % DECIMAL_SCALE;
    wide smallest = a_fraction * b_fraction, units;
    return smallest % DECIMAL_SCALE == 0 && !__builtin_mul_overflow(magnitude(a), b_whole, &units) &&
           !__builtin_add_overflow(units, a_whole * b_fraction + smallest / DECIMAL_SCALE, &units) &&
           with_sign(units, (a.units < 0) != (b.units < 0), product);
}

// Writes backwards from the end of `space`.
static str format(decimal value, char space[LONGEST_TEXT]) {
    char *first = space + LONGEST_TEXT;
    // 10^18 is 2^18 times 5^18, and for any usual amount what the shift leaves divides in 64 bits.
    wide shifted = magnitude(value) >> PLACES;
    wide whole = shifted <= UINT64_MAX ? (uint64_t)shifted / (DECIMAL_SCALE >> PLACES)
                                       : shifted / (DECIMAL_SCALE >> PLACES);
    uint64_t fraction = (uint64_t)(magnitude(value) - whole * DECIMAL_SCALE);
    if (fraction) {
        // With a 1 before it the fraction keeps its leading zeros, and the point takes the place of that 1.
        fraction += DECIMAL_SCALE;
        while (fraction % 100000000 == 0)
            fraction /= 100000000;
        fraction = fraction % 10000 ? fraction : fraction / 10000;
        fraction = fraction % 100 ? fraction : fraction / 100;
        fraction = fraction % 10 ? fraction : fraction / 10;
        first = digits_put_before(first, fraction);
        *first = '.';
    }
    for (; whole > UINT64_MAX; whole /= 10)
        *--first = (char)('0' + whole % 10);
    first = digits_put_before(first, (uint64_t)whole);
    if (value.units < 0)
        *--first = '-';
    return (str){first, (size_t)(space + LONGEST_TEXT - first)};
}

void decimal_write(struct buf *out, decimal value) {
    char space[LONGEST_TEXT];
    buf_add(out, format(value, space));
}

str decimal_text(struct arena *arena, decimal value) {
    char space[LONGEST_TEXT];
    return arena_copy(arena, format(value, space));
}
