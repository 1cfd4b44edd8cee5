// A signed statement of where each partition's chain stood. Kept apart from the log, it exposes one cut
// short.
#pragma once

#include "reconcile/receipt/receipt.h"

struct chain_head {
    int32_t partition;
    struct chain chain;
};

struct checkpoint {
    int64_t time_ms;
    const struct chain_head *heads; // in rising order of partition
    size_t count;
};

// Signs it and appends it as JSON, without a newline.
void checkpoint_write(struct buf *out, const struct checkpoint *checkpoint, const struct signing_key *key);

// Reads one, and checks its signature.
MUST_USE bool checkpoint_read(struct arena *arena, str text, const struct keyring *keys,
                              struct checkpoint *checkpoint, struct error *error);

// Every checkpoint in the files, which hold one a line and at least one each.
MUST_USE bool checkpoints_load(struct arena *arena, struct str_list paths, const struct keyring *keys,
                               struct checkpoint **checkpoints, size_t *count, struct error *error);
