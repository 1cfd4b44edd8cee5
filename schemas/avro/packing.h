// The codecs of a container's blocks.
#pragma once

#include "base/buf.h"
#include "base/error.h"

enum packing { PACKING_NULL, PACKING_DEFLATE, PACKING_SNAPPY };

extern const char *const packing_names[PACKING_SNAPPY + 1];

// Replaces the content of `out` with an untrusted block's records, if they fit in `limit` bytes.
MUST_USE bool packing_undo(enum packing packing, str block, size_t limit, struct buf *out,
                           struct error *error);

// Appends the records as a block of PACKING_DEFLATE.
void packing_deflate(struct buf *out, str records);
