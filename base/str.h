// A view of bytes that something else owns. It may hold NUL and need not end in one.
#pragma once

#include "base/attributes.h"

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

typedef struct {
    const char *ptr; // may be NULL when len is 0
    size_t len;
} str;

struct str_list {
    const str *items;
    size_t count;
};

#define STR(literal) ((str){"" literal, sizeof(literal) - 1})
#define STR_INIT(literal)                                                                                    \
    { "" literal, sizeof(literal) - 1 }
// For "%.*s".
#define STR_ARG(text) (int)(text).len, ((text).ptr ? (text).ptr : "")

static inline str str_from(const char *text) {
    return (str){text, text ? strlen(text) : 0};
}

static inline bool str_eq(str a, str b) {
    return a.len == b.len && (a.len == 0 || (a.ptr[0] == b.ptr[0] && memcmp(a.ptr, b.ptr, a.len) == 0));
}

static inline bool str_is(str a, const char *b) {
    return str_eq(a, str_from(b));
}

// Bytes [from, to), both clamped to the text.
static inline str str_slice(str text, size_t from, size_t to) {
    to = to < text.len ? to : text.len;
    return from < to ? (str){text.ptr + from, to - from} : STR("");
}

static inline bool str_starts_with(str text, str prefix) {
    return str_eq(str_slice(text, 0, prefix.len), prefix);
}

static inline bool str_ends_with(str text, str suffix) {
    return text.len >= suffix.len && str_eq(str_slice(text, text.len - suffix.len, text.len), suffix);
}

bool str_eq_nocase(str a, str b); // ASCII case only
int str_compare(str a, str b);
bool str_contains(str text, str part);
str str_trim(str text); // ASCII white space

// Splits at the first `separator`. Without one, `before` is all of the text and the result is false.
bool str_cut(str text, char separator, str *before, str *after);

// Whether `text` matches a pattern in which `*` stands for any run of bytes.
bool str_glob(str pattern, str text);

// A whole decimal integer, with an optional minus sign.
MUST_USE bool str_to_int(str text, int64_t *value);

// The index of `text` among `names`, or -1.
int str_index(str text, const char *const *names, size_t count);

// Edits (insert, delete, replace, swap) between two short texts, ignoring ASCII case. For suggestions.
size_t str_distance(str a, str b);
