// The one bounds-checked reader of untrusted binary data. A read that fails moves nothing.
#pragma once

#include "base/str.h"

struct cursor {
    str rest;
};

MUST_USE bool cursor_bytes(struct cursor *cursor, size_t len, str *bytes);
MUST_USE bool cursor_copy(struct cursor *cursor, size_t len, void *out);
MUST_USE bool cursor_byte(struct cursor *cursor, uint8_t *byte);
MUST_USE bool cursor_u32(struct cursor *cursor, uint32_t *value); // big-endian
MUST_USE bool cursor_u64(struct cursor *cursor, uint64_t *value); // big-endian
MUST_USE bool cursor_long(struct cursor *cursor, int64_t *value); // what buf_add_long wrote
MUST_USE bool cursor_sized(struct cursor *cursor, str *bytes);    // what buf_add_sized wrote
