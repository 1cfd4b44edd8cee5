// Stamps: the orchestrator's word for a record, as an HMAC in a Kafka header. Threads may share the keys.
// The header is `v1:KEY_ID:TIME_MS:MAC`. MAC is the HMAC-SHA-256, in hexadecimal, of all that stands before
// it followed by the record.
#pragma once

#include "base/buf.h"
#include "base/error.h"

#define STAMP_HEADER "interlock-stamp"

struct stamp_keys;

// A stamp may be dated this far ahead of the clock that checks it.
enum { STAMP_SKEW_MS = 60000 };

// A key a line: an id, white space, and 32 to 64 bytes in hexadecimal. `#` starts a comment.
MUST_USE struct stamp_keys *stamp_keys_load(const char *path, struct error *error);
struct stamp_keys *stamp_keys_generate(void);  // one throw-away key
void stamp_keys_free(struct stamp_keys *keys); // takes NULL

// Makes a key and writes it into the file, which is created with mode 0600 if need be. It becomes the first
// key, which stamps; the others stay good. Appends its id to `id`, unless that is NULL.
MUST_USE bool stamp_keys_add(const char *path, struct buf *id, struct error *error);

// Appends the header's value, under the first key.
void stamp_write(const struct stamp_keys *keys, str record, int64_t now_ms, struct buf *out);

// The error says whether the stamp is malformed, under an unknown key, wrong, or older than `lifetime_ms`.
MUST_USE bool stamp_verify(const struct stamp_keys *keys, str record, str header, int64_t now_ms,
                           int64_t lifetime_ms, struct error *error);
