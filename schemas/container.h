// Reads an Avro container file of actions or of decisions, a block at a time. The codecs null, deflate and
// snappy are understood. Actions may have any schema that resolves to ours.
#pragma once

#include "base/input.h"
#include "schemas/avro/frame.h"

// For a block, packed and unpacked.
enum { CONTAINER_MAX_BLOCK_BYTES = 64 << 20, CONTAINER_SYNC_SIZE = 16 };

struct container;

// Whether a file that starts with these bytes, four or more, is a container.
static inline bool container_starts(str bytes) {
    return str_starts_with(bytes, CONTAINER_MAGIC);
}

// Reads the header. The input stays the caller's, and must outlive the container.
MUST_USE struct container *container_open(struct input *input, struct error *error);
void container_close(struct container *container); // takes NULL

bool container_holds_decisions(const struct container *container);

enum container_read {
    CONTAINER_RECORD,
    CONTAINER_BAD_RECORD, // this one does not resolve, as the error says; the next can be read
    CONTAINER_END,
    CONTAINER_FAILED,
};

// The record comes in single-object framing of our own schema, ready for action_decode or decision_decode,
// and lasts until the next call. A bad record holds the fields before the one at fault.
MUST_USE enum container_read container_next(struct container *container, str *record, struct error *error);
