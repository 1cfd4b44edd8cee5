// An action as the bytes of action.avsc, without framing. One action has one encoding, which receipts hash.
#pragma once

#include "base/embed.h"
#include "schemas/action.h"
#include "schemas/avro/wire.h"

EMBEDDED(action_avsc);

void action_put_avro(struct buf *out, const struct action *action);

// Reads and validates an action, which may point into the wire's bytes. A failure leaves only its names.
MUST_USE bool action_get_avro(struct wire *wire, struct arena *arena, struct action *action,
                              struct error *error);

// The fields "key_id" and "signature".
static inline void signature_put_avro(struct buf *out, const struct signature *signature) {
    buf_add_bytes(out, signature->key_id, KEY_ID_SIZE);
    buf_add_bytes(out, signature->bytes, SIGNATURE_SIZE);
}

static inline void signature_get_avro(struct wire *wire, struct signature *signature) {
    wire_fixed(wire, signature->key_id, KEY_ID_SIZE);
    wire_fixed(wire, signature->bytes, SIGNATURE_SIZE);
}
