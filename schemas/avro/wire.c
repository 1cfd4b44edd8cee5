#include "schemas/avro/wire.h"

#include "base/clock.h"
#include "base/json.h"
#include "base/utf8.h"

enum { ONE_BYTE_LONGS = 64 };

static const char CUT_SHORT[] = "it is cut short, or a length is wrong";

// Most strings are short ASCII, which one loop can copy and check.
static bool put_short_ascii(struct buf *out, str text) {
    if (text.len >= ONE_BYTE_LONGS)
        return false;
    char *next = buf_reserve(out, 1 + text.len);
    unsigned seen = 0;
    *next++ = (char)(2 * text.len);
    size_t at = 0;
    for (uint32_t word; at + sizeof word <= text.len; at += sizeof word) {
        memcpy(&word, text.ptr + at, sizeof word);
        memcpy(next + at, &word, sizeof word);
        seen |= word;
    }
    for (; at < text.len; at++) {
        next[at] = text.ptr[at];
        seen |= (uint8_t)text.ptr[at];
    }
    if (seen & 0x80808080)
        return false;
    out->len += 1 + text.len;
    return true;
}

void wire_put_string(struct buf *out, str text) {
    if (put_short_ascii(out, text))
        return;
    size_t valid = utf8_valid_prefix(text);
    if (valid == text.len) {
        buf_add_sized(out, text);
        return;
    }
    size_t start = out->len;
    for (; text.len; text = str_slice(text, valid + 1, text.len)) {
        valid = utf8_valid_prefix(text);
        buf_add_bytes(out, text.ptr, valid);
        if (valid < text.len)
            buf_add(out, STR("\xEF\xBF\xBD"));
    }
    wire_prefix_length(out, start);
}

void wire_put_strings(struct buf *out, struct str_list list) {
    wire_start_array(out, list.count);
    for (size_t i = 0; i < list.count; i++)
        wire_put_string(out, list.items[i]);
    wire_end_array(out);
}

void wire_put_time(struct buf *out, int64_t time_ms) {
    buf_add_long(out, time_ms < 0 ? 0 : time_ms > CLOCK_MAX_MS ? CLOCK_MAX_MS : time_ms);
}

void wire_prefix_length(struct buf *out, size_t start) {
    size_t len = out->len - start;
    buf_add_long(out, (int64_t)len);
    char prefix[10];
    size_t prefix_len = out->len - start - len;
    memcpy(prefix, out->data + start + len, prefix_len);
    memmove(out->data + start + prefix_len, out->data + start, len);
    memcpy(out->data + start, prefix, prefix_len);
}

struct wire wire_open(str bytes) {
    return (struct wire){.cursor = {bytes}, .values_left = JSON_MAX_VALUES};
}

void wire_fail(struct wire *wire, const char *fault) {
    if (!wire->fault)
        wire->fault = fault;
    wire->cursor.rest = (str){0};
}

bool wire_finish(struct wire *wire, bool whole, struct error *error) {
    if (whole && wire->cursor.rest.len)
        wire_fail(wire, "more bytes follow it");
    return !wire->fault || error_set(error, "the Avro record is unreadable: %s", wire->fault);
}

int64_t wire_long(struct wire *wire) {
    int64_t value;
    if (cursor_long(&wire->cursor, &value))
        return value;
    wire_fail(wire, CUT_SHORT);
    return 0;
}

static int64_t long_within(struct wire *wire, int64_t lowest, int64_t highest, const char *fault) {
    int64_t value = wire_long(wire);
    if (value >= lowest && value <= highest)
        return value;
    wire_fail(wire, fault);
    return 0;
}

int32_t wire_int(struct wire *wire) {
    return (int32_t)long_within(wire, INT32_MIN, INT32_MAX, "an int is out of range");
}

int64_t wire_time(struct wire *wire) {
    return long_within(wire, 0, CLOCK_MAX_MS, "a time is not in milliseconds between 1970 and 9999");
}

unsigned wire_index(struct wire *wire, size_t count) {
    return (unsigned)long_within(wire, 0, (int64_t)count - 1, "an enum or union index is out of range");
}

bool wire_bool(struct wire *wire) {
    uint8_t byte = 0;
    wire_fixed(wire, &byte, 1);
    if (byte > 1)
        wire_fail(wire, "a boolean is neither 0 nor 1");
    return byte == 1;
}

str wire_bytes(struct wire *wire) {
    str bytes;
    if (cursor_sized(&wire->cursor, &bytes))
        return bytes;
    wire_fail(wire, CUT_SHORT);
    return (str){0};
}

str wire_string(struct wire *wire) {
    str text = wire_bytes(wire);
    if (utf8_valid(text))
        return text;
    wire_fail(wire, "a string is not valid UTF-8");
    return (str){0};
}

void wire_fixed(struct wire *wire, void *out, size_t size) {
    str bytes;
    if (!cursor_bytes(&wire->cursor, size, &bytes))
        wire_fail(wire, CUT_SHORT);
    else if (out && size)
        memcpy(out, bytes.ptr, size);
}

void wire_spend(struct wire *wire, size_t values) {
    _Static_assert(JSON_MAX_VALUES == 100000, "the message names the limit");
    if (values > wire->values_left)
        wire_fail(wire, "it is over the limit of 100000 values");
    else
        wire->values_left -= values;
}

bool wire_next_item(struct wire *wire, int64_t *left) {
    if (!*left) {
        *left = long_within(wire, -INT64_MAX, INT64_MAX, CUT_SHORT);
        if (*left < 0) { // the block's size in bytes follows
            *left = -*left;
            long_within(wire, 0, (int64_t)wire->cursor.rest.len, CUT_SHORT);
        }
        if (!*left)
            return false;
    }
    --*left;
    wire_spend(wire, 1);
    return !wire->fault;
}
