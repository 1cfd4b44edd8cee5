#include "reconcile/receipt/signed.h"

#include "schemas/decision_avro.h"

#include <endian.h>

static struct digest salted_hash(const uint8_t *salt, str bytes) {
    return sha256_parts((str[]){{(const char *)salt, SALT_SIZE}, bytes}, 2);
}

static void put_codes_and_rules(struct buf *out, const struct decision *decision) {
    wire_start_array(out, decision->reason_count);
    for (size_t i = 0; i < decision->reason_count; i++) {
        wire_put_string(out, decision->reasons[i].code);
        wire_put_string(out, decision->reasons[i].rule);
    }
    wire_end_array(out);
}

struct leaf signed_leaf(struct buf *out, const struct decision *decision, const struct receipt *receipt) {
    struct decision_parts parts = decision_put_parts(out, decision);
    struct leaf leaf = {.action = receipt->action_digest, .facts = receipt->facts_digest};
    if (!receipt->redacted) {
        leaf.action =
            salted_hash(receipt->action_salt, str_slice(buf_str(out), parts.action_start, parts.action_end));
        leaf.facts =
            salted_hash(receipt->facts_salt, str_slice(buf_str(out), parts.facts_start, parts.facts_end));
    }
    // The rest of the leaf borrows the room after the record.
    put_codes_and_rules(out, decision);
    buf_add(out, digest_str(&leaf.action));
    buf_add(out, digest_str(&leaf.facts));
    str pieces[] = {STR("\0"), str_slice(buf_str(out), parts.verdict_start, parts.facts_start),
                    str_slice(buf_str(out), parts.action_end, out->len)};
    leaf.hash = sha256_parts(pieces, COUNT_OF(pieces));
    out->len = parts.action_end;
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
