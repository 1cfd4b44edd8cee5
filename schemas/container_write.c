#include "schemas/container_write.h"

#include "base/random.h"
#include "schemas/avro/packing.h"
#include "schemas/avro/wire.h"

enum { BLOCK_BYTES = 256 * 1024 };

void container_write_start(struct container_writer *writer, str schema, struct buf *out) {
    *writer = (struct container_writer){0};
    random_fill(writer->sync, sizeof writer->sync);
    buf_add(out, CONTAINER_MAGIC);
    wire_start_array(out, 2);
    buf_add_sized(out, STR("avro.schema"));
    buf_add_sized(out, schema);
    buf_add_sized(out, STR("avro.codec"));
    buf_add_sized(out, str_from(packing_names[PACKING_DEFLATE]));
    wire_end_array(out);
    buf_add_bytes(out, writer->sync, sizeof writer->sync);
}

static void write_block(struct container_writer *writer, struct buf *out) {
    buf_add_long(out, writer->count);
    size_t start = out->len;
    packing_deflate(out, buf_str(&writer->records));
    wire_prefix_length(out, start);
    buf_add_bytes(out, writer->sync, sizeof writer->sync);
    writer->records.len = 0;
    writer->count = 0;
}

void container_write_added(struct container_writer *writer, struct buf *out) {
    writer->count++;
    if (writer->records.len >= BLOCK_BYTES)
        write_block(writer, out);
}

void container_write_end(struct container_writer *writer, struct buf *out) {
    if (writer->count)
        write_block(writer, out);
    buf_free(&writer->records);
}
