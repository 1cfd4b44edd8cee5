#include "base/buf.h"

#include "base/digits.h"
#include "base/memory.h"

#include <assert.h>
#include <endian.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

void buf_free(struct buf *buf) {
    free(buf->data);
    *buf = (struct buf){0};
}

void buf_grow(struct buf *buf, size_t extra) {
    assert(extra < SIZE_MAX / 4);
    size_t capacity = buf->capacity ? 2 * buf->capacity : 256;
    if (capacity <= buf->len + extra)
        capacity = buf->len + extra + 1;
    buf->data = memory_resize(buf->data, capacity, 1);
    buf->capacity = capacity;
}

void buf_add_int(struct buf *buf, int64_t value) {
    uint64_t magnitude = value < 0 ? -(uint64_t)value : (uint64_t)value;
    size_t len = digits_count(magnitude) + (value < 0);
    char *text = buf_extend(buf, len);
    *text = '-';
    digits_put_before(text + len, magnitude);
}

void buf_add_u64(struct buf *buf, uint64_t value) {
    uint64_t big_endian = htobe64(value);
    buf_add_bytes(buf, &big_endian, sizeof big_endian);
}

void buf_add_long(struct buf *buf, int64_t value) {
    uint64_t bits = ((uint64_t)value << 1) ^ (value < 0 ? UINT64_MAX : 0);
    char *next = buf_reserve(buf, 10);
    for (; bits >= 0x80; bits >>= 7)
        *next++ = (char)(bits | 0x80);
    *next++ = (char)bits;
    buf->len = (size_t)(next - buf->data);
}

void buf_add_sized(struct buf *buf, str bytes) {
    buf_add_long(buf, (int64_t)bytes.len);
    buf_add(buf, bytes);
}

void buf_printf(struct buf *buf, const char *format, ...) {
    for (size_t room = 128;;) {
        va_list arguments;
        va_start(arguments, format);
        int len = vsnprintf(buf_reserve(buf, room), room + 1, format, arguments);
        va_end(arguments);
        assert(len >= 0);
        if ((size_t)len <= room) {
            buf->len += (size_t)len;
            return;
        }
        room = (size_t)len;
    }
}

const char *buf_cstr(struct buf *buf) {
    *buf_reserve(buf, 1) = '\0';
    return buf->data;
}
