// What a receipt hashes and signs. docs/receipts.md gives the same bytes for other implementations.
#pragma once

#include "base/hasher.h"
#include "schemas/decision_avro.h"

struct leaf {
    struct digest hash;
    struct digest action, facts; // the salted hashes within it
    struct decision_parts parts;
};

// Appends the decision's Avro encoding, without its receipt, and hashes those bytes. Of `receipt` it takes
// the salts, or the hashes that stand in for them.
struct leaf signed_leaf(struct buf *out, const struct decision *decision, const struct receipt *receipt);

// The same in two steps, for many leaves at once. The hasher must finish after each.
void signed_leaf_begin(struct hasher *hasher, struct buf *out, const struct decision *decision,
                       const struct receipt *receipt, struct leaf *leaf);
void signed_leaf_end(struct hasher *hasher, struct buf *out, const struct decision *decision,
                     struct leaf *leaf);

#define HEAD_DOMAIN "interlock batch v1\n"

// The message that a batch's signature covers.
struct head {
    char bytes[sizeof HEAD_DOMAIN - 1 + 3 * sizeof(uint64_t) + 2 * sizeof(struct digest)];
};

struct head signed_head(int32_t partition, const struct receipt *receipt);

static inline str head_str(const struct head *head) {
    return (str){head->bytes, sizeof head->bytes};
}
