#include "base/cursor.h"

#include <endian.h>

bool cursor_bytes(struct cursor *cursor, size_t len, str *bytes) {
    if (len > cursor->rest.len)
        return false;
    *bytes = (str){cursor->rest.ptr, len};
    if (len)
        cursor->rest = (str){cursor->rest.ptr + len, cursor->rest.len - len};
    return true;
}

bool cursor_copy(struct cursor *cursor, size_t len, void *out) {
    str bytes;
    if (!cursor_bytes(cursor, len, &bytes))
        return false;
    if (len)
        memcpy(out, bytes.ptr, len);
    return true;
}

bool cursor_byte(struct cursor *cursor, uint8_t *byte) {
    return cursor_copy(cursor, 1, byte);
}

bool cursor_u32(struct cursor *cursor, uint32_t *value) {
    if (!cursor_copy(cursor, sizeof *value, value))
        return false;
    *value = be32toh(*value);
    return true;
}

bool cursor_u64(struct cursor *cursor, uint64_t *value) {
    if (!cursor_copy(cursor, sizeof *value, value))
        return false;
    *value = be64toh(*value);
    return true;
}

bool cursor_long(struct cursor *cursor, int64_t *value) {
    struct cursor ahead = *cursor;
    uint64_t bits = 0;
    for (unsigned shift = 0;; shift += 7) {
        uint8_t byte;
        if (!cursor_byte(&ahead, &byte) || (shift == 63 && byte > 1))
            return false;
        bits |= (uint64_t)(byte & 0x7F) << shift;
        if (byte < 0x80)
            break;
    }
    *value = (int64_t)((bits >> 1) ^ -(bits & 1));
    *cursor = ahead;
    return true;
}

bool cursor_sized(struct cursor *cursor, str *bytes) {
    struct cursor ahead = *cursor;
    int64_t len;
    if (!cursor_long(&ahead, &len) || len < 0 || !cursor_bytes(&ahead, (size_t)len, bytes))
        return false;
    *cursor = ahead;
    return true;
}
