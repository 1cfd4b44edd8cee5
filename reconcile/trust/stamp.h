// Stamps: the orchestrator's word for a record, as an HMAC in a Kafka header. Threads may share the keys.
#pragma once

#include "base/buf.h"
#include "base/error.h"

#define STAMP_HEADER "interlock-stamp"

struct stamp_keys;

MUST_USE struct stamp_keys *stamp_keys_load(const char *path, struct error *error);
struct stamp_keys *stamp_keys_generate(void);  // one throw-away key
void stamp_keys_free(struct stamp_keys *keys); // takes NULL

// Appends the header's value, under the first key.
void stamp_write(const struct stamp_keys *keys, str record, int64_t now_ms, struct buf *out);

// The error says whether the stamp is malformed, under an unknown key, wrong, or older than `lifetime_ms`.
MUST_USE bool stamp_verify(const struct stamp_keys *keys, str record, str header, int64_t now_ms,
                           int64_t lifetime_ms, struct error *error);
