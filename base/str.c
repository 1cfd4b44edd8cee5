#include "base/str.h"

static char lower(char byte) {
    return (char)(byte >= 'A' && byte <= 'Z' ? byte - 'A' + 'a' : byte);
}

static bool is_space(char byte) {
    return byte == ' ' || (byte >= '\t' && byte <= '\r');
}

bool str_eq_nocase(str a, str b) {
    if (a.len != b.len)
        return false;
    for (size_t i = 0; i < a.len; i++)
        if (lower(a.ptr[i]) != lower(b.ptr[i]))
            return false;
    return true;
}

int str_compare(str a, str b) {
    size_t shared = a.len < b.len ? a.len : b.len;
    int order = shared ? memcmp(a.ptr, b.ptr, shared) : 0;
    return order ? order : (a.len > b.len) - (a.len < b.len);
}

bool str_contains(str text, str part) {
    return part.len == 0 || (text.len >= part.len && memmem(text.ptr, text.len, part.ptr, part.len));
}

str str_trim(str text) {
    size_t from = 0, to = text.len;
    while (from < to && is_space(text.ptr[from]))
        from++;
    while (from < to && is_space(text.ptr[to - 1]))
        to--;
    return str_slice(text, from, to);
}

bool str_cut(str text, char separator, str *before, str *after) {
    const char *found = text.len ? memchr(text.ptr, separator, text.len) : NULL;
    size_t at = found ? (size_t)(found - text.ptr) : text.len;
    *before = str_slice(text, 0, at);
    *after = str_slice(text, at + 1, text.len);
    return found != NULL;
}

bool str_glob(str pattern, str text) {
    size_t at = 0, after_star = 0, retry = 0;
    for (size_t i = 0; i < text.len;) {
        if (at < pattern.len && pattern.ptr[at] == '*') {
            after_star = ++at;
            retry = i;
        } else if (at < pattern.len && pattern.ptr[at] == text.ptr[i]) {
            at++;
            i++;
        } else if (after_star) {
            at = after_star;
            i = ++retry;
        } else {
            return false;
        }
    }
    while (at < pattern.len && pattern.ptr[at] == '*')
        at++;
    return at == pattern.len;
}

bool str_to_int(str text, int64_t *value) {
    bool negative = text.len && text.ptr[0] == '-';
    int64_t total = 0;
    if (text.len == (size_t)negative)
        return false;
    for (size_t i = negative; i < text.len; i++) {
        int digit = text.ptr[i] - '0';
        if (digit < 0 || digit > 9 || __builtin_mul_overflow(total, 10, &total) ||
            __builtin_add_overflow(total, negative ? -digit : digit, &total))
            return false;
    }
    *value = total;
    return true;
}

int str_index(str text, const char *const *names, size_t count) {
    for (size_t i = 0; i < count; i++)
        if (names[i] && str_is(text, names[i]))
            return (int)i;
    return -1;
}

static size_t least(size_t a, size_t b) {
    return a < b ? a : b;
}

size_t str_distance(str a, str b) {
    enum { LONGEST = 127 };
    if (a.len > LONGEST || b.len > LONGEST)
        return str_eq_nocase(a, b) ? 0 : a.len + b.len;
    size_t rows[3][LONGEST + 1] = {{0}};
    for (size_t i = 0; i <= a.len; i++) {
        size_t *row = rows[i % 3], *above = rows[(i + 2) % 3], *two_above = rows[(i + 1) % 3];
        for (size_t j = 0; j <= b.len; j++) {
            if (i == 0 || j == 0) {
                row[j] = i + j;
                continue;
            }
            char x = lower(a.ptr[i - 1]), y = lower(b.ptr[j - 1]);
            row[j] = least(least(above[j], row[j - 1]) + 1, above[j - 1] + (x != y));
            if (i > 1 && j > 1 && x == lower(b.ptr[j - 2]) && y == lower(a.ptr[i - 2]))
                row[j] = least(row[j], two_above[j - 2] + 1);
        }
    }
    return rows[a.len % 3][b.len];
}
