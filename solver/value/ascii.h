// Classes of ASCII characters, whatever the locale.
#pragma once

#include "base/arena.h"

static inline bool ascii_is_digit(char byte) {
    return byte >= '0' && byte <= '9';
}

static inline bool ascii_is_upper(char byte) {
    return byte >= 'A' && byte <= 'Z';
}

static inline char ascii_lower(char byte) {
    return (char)(ascii_is_upper(byte) ? byte - 'A' + 'a' : byte);
}

static inline bool ascii_is_letter(char byte) {
    return ascii_lower(byte) >= 'a' && ascii_lower(byte) <= 'z';
}

static inline bool ascii_is_alnum(char byte) {
    return ascii_is_letter(byte) || ascii_is_digit(byte);
}

static inline bool ascii_is_hex(char byte) {
    return ascii_is_digit(byte) || (ascii_lower(byte) >= 'a' && ascii_lower(byte) <= 'f');
}

static inline bool ascii_is_one_of(char byte, const char *set) {
    return byte && strchr(set, byte);
}

// How many bytes from `at` on are of the class.
static inline size_t ascii_span(str text, size_t at, bool (*is_of_class)(char)) {
    size_t end = at;
    while (end < text.len && is_of_class(text.ptr[end]))
        end++;
    return end - at;
}

// Where the first byte of `set` is, or the text's length.
static inline size_t ascii_find(str text, const char *set) {
    size_t at = 0;
    while (at < text.len && !ascii_is_one_of(text.ptr[at], set))
        at++;
    return at;
}

static inline bool ascii_has(str text, const char *set) {
    return ascii_find(text, set) < text.len;
}

static inline bool ascii_only(str text) {
    uint8_t seen = 0;
    for (size_t i = 0; i < text.len; i++)
        seen |= (uint8_t)text.ptr[i];
    return seen < 0x80;
}

// The text itself when it has no capital.
static inline str ascii_lower_text(struct arena *arena, str text) {
    size_t at = 0;
    while (at < text.len && !ascii_is_upper(text.ptr[at]))
        at++;
    if (at == text.len)
        return text;
    char *lower = arena_cstr(arena, text);
    for (; at < text.len; at++)
        lower[at] = ascii_lower(lower[at]);
    return (str){lower, text.len};
}
