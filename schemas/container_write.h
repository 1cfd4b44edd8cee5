// Writes an Avro container file with the deflate codec.
#pragma once

#include "schemas/container.h"

struct container_writer {
    struct buf records; // the caller appends each record here, without framing
    int64_t count;
    char sync[CONTAINER_SYNC_SIZE];
};

// Each of these appends the file's next bytes to `out`.
void container_write_start(struct container_writer *writer, str schema, struct buf *out);
void container_write_added(struct container_writer *writer, struct buf *out); // after each record
void container_write_end(struct container_writer *writer, struct buf *out);   // also frees the writer
