#include "schemas/avro/frame.h"

#include "base/cursor.h"

#include <endian.h>

#define SINGLE_OBJECT_MARK STR("\xC3\x01")
#define BYTE_ORDER_MARK STR("\xEF\xBB\xBF")

void frame_write(struct buf *out, struct frame frame) {
    if (frame.kind == FRAME_SINGLE_OBJECT) {
        uint64_t fingerprint = htole64(frame.schema);
        buf_add(out, SINGLE_OBJECT_MARK);
        buf_add_bytes(out, &fingerprint, sizeof fingerprint);
    } else if (frame.kind == FRAME_CONFLUENT) {
        uint32_t id = htobe32((uint32_t)frame.schema);
        buf_add_char(out, 0);
        buf_add_bytes(out, &id, sizeof id);
    }
}

bool frame_read(str record, struct frame *frame, str *body, struct error *error) {
    struct cursor cursor = {record};
    bool whole = true;
    *frame = (struct frame){FRAME_NONE, 0};
    if (str_starts_with(record, SINGLE_OBJECT_MARK)) {
        uint64_t fingerprint = 0;
        cursor.rest = str_slice(record, SINGLE_OBJECT_MARK.len, record.len);
        whole = cursor_copy(&cursor, sizeof fingerprint, &fingerprint);
        *frame = (struct frame){FRAME_SINGLE_OBJECT, le64toh(fingerprint)};
    } else if (record.len && record.ptr[0] == 0) {
        uint32_t id = 0;
        cursor.rest = str_slice(record, 1, record.len);
        whole = cursor_u32(&cursor, &id);
        *frame = (struct frame){FRAME_CONFLUENT, id};
    } else if (str_starts_with(record, BYTE_ORDER_MARK)) {
        cursor.rest = str_slice(record, BYTE_ORDER_MARK.len, record.len);
    } else if (str_starts_with(record, CONTAINER_MAGIC)) {
        return error_set(error, "the record is a whole Avro container file; publish each of its records in "
                                "single-object or Confluent framing");
    }
    *body = cursor.rest;
    return whole || error_set(error, "the Avro record is cut short inside its header");
}
