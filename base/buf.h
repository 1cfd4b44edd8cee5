// A growing run of bytes on the heap. `{0}` is an empty one; set `len` to 0 to use it again.
#pragma once

#include "base/str.h"

struct buf {
    char *data;
    size_t len, capacity;
};

void buf_free(struct buf *buf);
__attribute__((cold)) void buf_grow(struct buf *buf, size_t extra);

// Room for `extra` bytes at the end. The caller adds what it wrote to `len`.
static inline char *buf_reserve(struct buf *buf, size_t extra) {
    if (buf->capacity - buf->len <= extra)
        buf_grow(buf, extra);
    return buf->data + buf->len;
}

// Lengthens it by `extra` bytes, which the caller then writes.
static inline char *buf_extend(struct buf *buf, size_t extra) {
    char *end = buf_reserve(buf, extra);
    buf->len += extra;
    return end;
}

static inline void buf_add_bytes(struct buf *buf, const void *bytes, size_t len) {
    if (len)
        memcpy(buf_extend(buf, len), bytes, len);
}

static inline void buf_add(struct buf *buf, str text) {
    buf_add_bytes(buf, text.ptr, text.len);
}

static inline void buf_add_cstr(struct buf *buf, const char *text) {
    buf_add_bytes(buf, text, strlen(text));
}

static inline void buf_add_char(struct buf *buf, char byte) {
    *buf_extend(buf, 1) = byte;
}

static inline str buf_str(const struct buf *buf) {
    return (str){buf->data, buf->len};
}

void buf_add_int(struct buf *buf, int64_t value);  // in decimal digits
void buf_add_u64(struct buf *buf, uint64_t value); // as 8 bytes, big-endian
void buf_add_long(struct buf *buf, int64_t value); // as a zig-zag varint, like Avro's long
void buf_add_sized(struct buf *buf, str bytes);    // a long length and then the bytes, like Avro's string
void buf_printf(struct buf *buf, const char *format, ...) PRINTF_LIKE(2, 3);

// The content with a NUL after it; valid until the next change.
const char *buf_cstr(struct buf *buf);
