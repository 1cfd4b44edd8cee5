#include "solver/value/account.h"

#include "solver/value/ascii.h"

// No country's IBAN is longer, and the base58 addresses that could pass for one have 34 characters.
enum { SHORTEST_IBAN = 15, LONGEST_IBAN = 33, FEWEST_IBAN_DIGITS = 8 };

bool account_is_iban(str text) {
    if (text.len < SHORTEST_IBAN || text.len > LONGEST_IBAN || ascii_span(text, 0, ascii_is_letter) != 2 ||
        ascii_span(text, 2, ascii_is_digit) < 2 || ascii_span(text, 0, ascii_is_alnum) != text.len)
        return false;
    size_t digits = 0;
    for (size_t i = 0; i < text.len; i++)
        digits += ascii_is_digit(text.ptr[i]);
    return digits >= FEWEST_IBAN_DIGITS;
}

static bool is_hex(str text) {
    return text.len > 2 && text.ptr[0] == '0' && ascii_lower(text.ptr[1]) == 'x' &&
           2 + ascii_span(text, 2, ascii_is_hex) == text.len;
}

str account_normalise(struct arena *arena, str text) {
    char *upper = arena_alloc(arena, text.len + 1);
    size_t len = 0;
    for (size_t i = 0; i < text.len; i++) {
        char byte = text.ptr[i];
        if (byte != ' ')
            upper[len++] = (char)(byte >= 'a' && byte <= 'z' ? byte - 'a' + 'A' : byte);
    }
    str compact = {upper, len};
    if (account_is_iban(compact))
        return compact;
    return is_hex(compact) ? ascii_lower_text(arena, compact) : text;
}
