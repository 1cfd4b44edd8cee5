// Writes compact JSON. Commas are placed by looking at the byte before, so there is no state to keep.
#pragma once

#include "base/json.h"

// A quoted string. Bytes that are not UTF-8 become U+FFFD, so the output is always valid.
void json_write_string(struct buf *out, str text);

// A tree as it was parsed: members in their order, numbers as written. NULL gives `null`.
void json_write(struct buf *out, const struct json *value);

// The same with members sorted by the bytes of their keys, so that equal content gives equal text.
void json_write_sorted(struct buf *out, const struct json *value);

// A comma, unless an array or object has just been opened.
static inline void json_write_comma(struct buf *out) {
    if (out->len && out->data[out->len - 1] != '{' && out->data[out->len - 1] != '[')
        buf_add_char(out, ',');
}

// Starts a member. `key` is ours and needs no escapes. Inlined, its length is known to the compiler.
ALWAYS_INLINE void json_write_key(struct buf *out, const char *key) {
    size_t len = strlen(key);
    bool first = !out->len || out->data[out->len - 1] == '{';
    char *next = buf_reserve(out, len + 4);
    *next = ',';
    next += !first;
    *next++ = '"';
    next = mempcpy(next, key, len);
    *next++ = '"';
    *next++ = ':';
    out->len = (size_t)(next - out->data);
}

ALWAYS_INLINE void json_member_string(struct buf *out, const char *key, str text) {
    json_write_key(out, key);
    json_write_string(out, text);
}

ALWAYS_INLINE void json_member_int(struct buf *out, const char *key, int64_t value) {
    json_write_key(out, key);
    buf_add_int(out, value);
}

ALWAYS_INLINE void json_member_bool(struct buf *out, const char *key, bool value) {
    json_write_key(out, key);
    buf_add(out, value ? STR("true") : STR("false"));
}

void json_member_strings(struct buf *out, const char *key, struct str_list list);
