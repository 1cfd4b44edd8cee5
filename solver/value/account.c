#include "solver/value/account.h"

#include "solver/value/ascii.h"
#include "solver/value/unicode.h"

// No country's IBAN is longer, and the base58 addresses that could pass for one have 34 characters.
enum { SHORTEST_IBAN = 15, LONGEST_IBAN = 33, FEWEST_IBAN_DIGITS = 8 };
enum { BLOCK = 16 };

// What one pass over a text finds, so that an account in its normal form needs no other.
struct census {
    size_t digits;
    bool capitals, small_letters, others;
};

// With a constant length, the compiler makes vector instructions of this.
static inline void count_block(const char *bytes, struct census *census) {
    uint8_t digits = 0, capitals = 0, small_letters = 0;
    for (size_t i = 0; i < BLOCK; i++) {
        digits += (uint8_t)(bytes[i] - '0') < 10;
        capitals += (uint8_t)(bytes[i] - 'A') < 26;
        small_letters += (uint8_t)(bytes[i] - 'a') < 26;
    }
    census->digits += digits;
    census->capitals |= capitals > 0;
    census->small_letters |= small_letters > 0;
    census->others |= digits + capitals + small_letters < BLOCK;
}

static struct census take_census(str text) {
    struct census census = {0};
    size_t at = 0;
    for (; text.len - at >= BLOCK; at += BLOCK)
        count_block(text.ptr + at, &census);
    if (at < text.len) {
        char last[BLOCK] = "0000000000000000";
        memcpy(last, text.ptr + at, text.len - at);
        count_block(last, &census);
        census.digits -= BLOCK - (text.len - at);
    }
    return census;
}

static bool is_iban(str text, struct census census) {
    return text.len >= SHORTEST_IBAN && text.len <= LONGEST_IBAN && !census.others &&
           census.digits >= FEWEST_IBAN_DIGITS && ascii_is_letter(text.ptr[0]) &&
           ascii_is_letter(text.ptr[1]) && ascii_is_digit(text.ptr[2]) && ascii_is_digit(text.ptr[3]);
}

bool account_is_iban(str text) {
    return is_iban(text, take_census(text));
}

static bool is_hex(str text) {
    return text.len > 2 && text.ptr[0] == '0' && ascii_lower(text.ptr[1]) == 'x' &&
           2 + ascii_span(text, 2, ascii_is_hex) == text.len;
}

static str upper_without_spaces(struct arena *arena, str text) {
    char *upper = arena_alloc(arena, text.len);
    size_t len = 0;
    for (size_t i = 0; i < text.len; i++) {
        char byte = text.ptr[i];
        if (byte != ' ')
            upper[len++] = (char)(byte >= 'a' && byte <= 'z' ? byte - 'a' + 'A' : byte);
    }
    return (str){upper, len};
}

bool account_read(struct arena *arena, str text, str *account) {
    struct census census = take_census(text);
    if (text.len == 0 || (census.others && (str_trim(text).len == 0 || unicode_is_disguised(text))))
        return false;
    *account = text;
    if (census.others) {
        str compact = upper_without_spaces(arena, text);
        if (account_is_iban(compact))
            *account = compact;
        else if (is_hex(compact))
            *account = ascii_lower_text(arena, compact);
    } else if (census.small_letters && is_iban(text, census)) {
        *account = upper_without_spaces(arena, text);
    } else if (census.capitals && is_hex(text)) {
        *account = ascii_lower_text(arena, text);
    }
    return true;
}
