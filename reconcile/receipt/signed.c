#include "reconcile/receipt/signed.h"

#include <endian.h>

static void hash_salted(struct hasher *hasher, const uint8_t *salt, str bytes, struct digest *digest) {
    hasher_add(hasher, (str[]){{(const char *)salt, SALT_SIZE}, bytes}, 2, digest);
}

static void put_codes_and_rules(struct buf *out, const struct decision *decision) {
    wire_start_array(out, decision->reason_count);
    for (size_t i = 0; i < decision->reason_count; i++) {
        wire_put_string(out, decision->reasons[i].code);
        wire_put_string(out, decision->reasons[i].rule);
    }
    wire_end_array(out);
}

void signed_leaf_begin(struct hasher *hasher, struct buf *out, const struct decision *decision,
                       const struct receipt *receipt, struct leaf *leaf) {
    struct decision_parts parts = decision_put_parts(out, decision);
    *leaf = (struct leaf){.action = receipt->action_digest, .facts = receipt->facts_digest, .parts = parts};
    if (receipt->redacted)
        return;
    str record = buf_str(out);
    hash_salted(hasher, receipt->action_salt, str_slice(record, parts.action_start, parts.action_end),
                &leaf->action);
    hash_salted(hasher, receipt->facts_salt, str_slice(record, parts.facts_start, parts.facts_end),
                &leaf->facts);
}

void signed_leaf_end(struct hasher *hasher, struct buf *out, const struct decision *decision,
                     struct leaf *leaf) {
    size_t end = out->len; // the codes borrow the room after it
    put_codes_and_rules(out, decision);
    str pieces[] = {STR("\0"), str_slice(buf_str(out), leaf->parts.verdict_start, leaf->parts.facts_start),
                    str_slice(buf_str(out), end, out->len), digest_str(&leaf->action),
                    digest_str(&leaf->facts)};
    hasher_add(hasher, pieces, COUNT_OF(pieces), &leaf->hash);
    out->len = end;
}

struct leaf signed_leaf(struct buf *out, const struct decision *decision, const struct receipt *receipt) {
    struct leaf leaf;
    signed_leaf_begin(NULL, out, decision, receipt, &leaf);
    signed_leaf_end(NULL, out, decision, &leaf);
    return leaf;
}

struct head signed_head(int32_t partition, const struct receipt *receipt) {
    uint64_t numbers[] = {htobe64((uint64_t)(int64_t)partition), htobe64((uint64_t)receipt->first_sequence),
                          htobe64((uint64_t)(int64_t)receipt->size)};
    struct head head;
    char *next = mempcpy(head.bytes, HEAD_DOMAIN, sizeof HEAD_DOMAIN - 1);
    next = mempcpy(next, numbers, sizeof numbers);
    next = mempcpy(next, receipt->previous_root.bytes, SHA256_SIZE);
    memcpy(next, receipt->root.bytes, SHA256_SIZE);
    return head;
}
