// What comes before an Avro record on a topic, to name its schema: the single-object header with a
// fingerprint, or Confluent's with a Schema Registry id.
#pragma once

#include "base/buf.h"
#include "base/error.h"

enum frame_kind { FRAME_NONE, FRAME_SINGLE_OBJECT, FRAME_CONFLUENT };

struct frame {
    enum frame_kind kind; // FRAME_NONE for JSON
    uint64_t schema;      // the fingerprint or the id
};

void frame_write(struct buf *out, struct frame frame);

// `body` is what follows the header. For FRAME_NONE it is the record without a byte-order mark.
MUST_USE bool frame_read(str record, struct frame *frame, str *body, struct error *error);

// How an Avro container file starts.
#define CONTAINER_MAGIC STR("Obj\x01")
