// What the values of the ledger share: a version byte first, and decimals as 16 big-endian bytes.
#pragma once

#include "base/buf.h"
#include "base/clock.h"
#include "base/cursor.h"
#include "base/decimal.h"

enum { STORED_VERSION = 1 };

// Each value says itself until when it counts. Its key stays this much longer, for nodes whose clocks lag.
enum { STORED_GRACE_MS = 10 * MINUTE_MS };

// Empties `out` and starts a value in it.
static inline void stored_begin(struct buf *out) {
    out->len = 0;
    buf_add_char(out, STORED_VERSION);
}

MUST_USE static inline bool stored_open(str value, struct cursor *cursor) {
    *cursor = (struct cursor){str_slice(value, 1, value.len)};
    return value.len && value.ptr[0] == STORED_VERSION;
}

static inline void stored_add_decimal(struct buf *out, decimal value) {
    buf_add_u64(out, (uint64_t)((unsigned __int128)value.units >> 64));
    buf_add_u64(out, (uint64_t)value.units);
}

MUST_USE static inline bool stored_decimal(struct cursor *cursor, decimal *value) {
    uint64_t high, low;
    if (!cursor_u64(cursor, &high) || !cursor_u64(cursor, &low))
        return false;
    value->units = (__int128)((unsigned __int128)high << 64 | low);
    return true;
}

// Appends ":LENGTH:TEXT" to a key, so that no two lists of parts give one key.
static inline void stored_key_part(struct buf *key, str part) {
    buf_add_char(key, ':');
    buf_add_int(key, (int64_t)part.len);
    buf_add_char(key, ':');
    buf_add(key, part);
}
