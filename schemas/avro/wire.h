// Avro's binary encoding, a value at a time, for the codecs of our own two schemas.
#pragma once

#include "base/buf.h"
#include "base/cursor.h"
#include "base/error.h"

// Bytes that are not UTF-8 become U+FFFD, as they do in JSON, so that both forms say the same.
void wire_put_string(struct buf *out, str text);
void wire_put_strings(struct buf *out, struct str_list list);

// Clamped to the times that JSON can spell, for the same reason.
void wire_put_time(struct buf *out, int64_t time_ms);

// Gives the bytes written since `start` their length, which makes them a string.
void wire_prefix_length(struct buf *out, size_t start);

// A boolean, or the index of an enum's symbol or a union's branch, below 64.
static inline void wire_put_bool(struct buf *out, bool flag) {
    buf_add_char(out, (char)flag);
}

static inline void wire_put_index(struct buf *out, unsigned index) {
    buf_add_char(out, (char)(2 * index));
}

// The branch of ["null", T]. Yields `present`, for `if (wire_put_present(...))`.
static inline bool wire_put_present(struct buf *out, bool present) {
    wire_put_index(out, present);
    return present;
}

// An array is written as one block: its count, its items, and then wire_end_array.
static inline void wire_start_array(struct buf *out, size_t count) {
    if (count)
        buf_add_long(out, (int64_t)count);
}

static inline void wire_end_array(struct buf *out) {
    buf_add_char(out, 0);
}

// Reads untrusted bytes. After the first fault every read gives zero or empty, so a record's reader can
// read all of its fields and ask wire_finish once.
struct wire {
    struct cursor cursor;
    const char *fault; // NULL while all is well
    size_t values_left;
};

struct wire wire_open(str bytes);
void wire_fail(struct wire *wire, const char *fault);

// False after a fault, or when bytes are left over and `whole` is set.
MUST_USE bool wire_finish(struct wire *wire, bool whole, struct error *error);

int64_t wire_long(struct wire *wire);
int32_t wire_int(struct wire *wire);
int64_t wire_time(struct wire *wire);
bool wire_bool(struct wire *wire);
unsigned wire_index(struct wire *wire, size_t count);
str wire_bytes(struct wire *wire);
str wire_string(struct wire *wire);
void wire_fixed(struct wire *wire, void *out, size_t size); // a NULL `out` skips them

static inline bool wire_present(struct wire *wire) {
    return wire_index(wire, 2);
}

// Counts values against the record's limit, since a few bytes can announce any number of empty ones.
void wire_spend(struct wire *wire, size_t values);

// Whether another item of an array or a map follows. Start with `*left` at 0.
bool wire_next_item(struct wire *wire, int64_t *left);
