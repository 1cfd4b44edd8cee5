#include "schemas/avro/packing.h"

#include "base/cursor.h"

#include <assert.h>
#include <snappy-c.h>
#include <zlib.h>

enum { RAW_WINDOW_BITS = -15, MEMORY_LEVEL = 8, STEP_BYTES = 64 * 1024, CHECKSUM_SIZE = 4 };

const char *const packing_names[] = {"null", "deflate", "snappy"};

static bool too_large(size_t limit, struct error *error) {
    return error_set(error, "a block unpacks to more than the limit of %zu MiB", limit >> 20);
}

static bool undo_deflate(str block, size_t limit, struct buf *out, struct error *error) {
    z_stream stream = {.next_in = (Bytef *)block.ptr, .avail_in = (uInt)block.len};
    int status = inflateInit2(&stream, RAW_WINDOW_BITS);
    while (status == Z_OK && out->len <= limit) {
        stream.next_out = (Bytef *)buf_reserve(out, STEP_BYTES);
        stream.avail_out = STEP_BYTES;
        status = inflate(&stream, Z_NO_FLUSH);
        out->len += STEP_BYTES - stream.avail_out;
    }
    inflateEnd(&stream);
    if (out->len > limit)
        return too_large(limit, error);
    return status == Z_STREAM_END || error_set(error, "a deflate block is damaged");
}

static bool undo_snappy(str block, size_t limit, struct buf *out, struct error *error) {
    size_t packed_len = block.len < CHECKSUM_SIZE ? 0 : block.len - CHECKSUM_SIZE, len = 0;
    struct cursor trailer = {str_slice(block, packed_len, block.len)};
    uint32_t checksum;
    bool sized = cursor_u32(&trailer, &checksum) &&
                 snappy_uncompressed_length(block.ptr, packed_len, &len) == SNAPPY_OK;
    if (sized && len > limit)
        return too_large(limit, error);
    if (!sized || snappy_uncompress(block.ptr, packed_len, buf_reserve(out, len), &len) != SNAPPY_OK ||
        crc32(0, (const Bytef *)out->data, (uInt)len) != checksum)
        return error_set(error, "a snappy block is damaged");
    out->len = len;
    return true;
}

bool packing_undo(enum packing packing, str block, size_t limit, struct buf *out, struct error *error) {
    out->len = 0;
    if (packing != PACKING_NULL)
        return (packing == PACKING_DEFLATE ? undo_deflate : undo_snappy)(block, limit, out, error);
    buf_add(out, block);
    return true;
}

void packing_deflate(struct buf *out, str records) {
    z_stream stream = {.next_in = (Bytef *)records.ptr, .avail_in = (uInt)records.len};
    int status =
        deflateInit2(&stream, Z_BEST_SPEED, Z_DEFLATED, RAW_WINDOW_BITS, MEMORY_LEVEL, Z_DEFAULT_STRATEGY);
    assert(status == Z_OK);
    stream.avail_out = (uInt)deflateBound(&stream, records.len);
    stream.next_out = (Bytef *)buf_reserve(out, stream.avail_out);
    status = deflate(&stream, Z_FINISH);
    assert(status == Z_STREAM_END);
    out->len += stream.total_out;
    deflateEnd(&stream);
}
