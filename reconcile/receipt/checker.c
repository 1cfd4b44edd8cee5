#include "reconcile/receipt/receipt.h"
#include "reconcile/receipt/signed.h"
#include "reconcile/receipt/tree.h"

#include <stdlib.h>

// Partitions interleave, so each remembers its own batch. Two that share a slot only cost time.
enum { SLOTS = 1024 };

struct verified_batch {
    bool known;
    struct head head;
    struct signature signature;
    struct tree_memo memo;
};

struct receipt_checker {
    const struct keyring *keys;
    struct buf scratch;
    struct verified_batch *slots[SLOTS];
};

struct receipt_checker *receipt_checker_new(const struct keyring *keys) {
    struct receipt_checker *checker = MEMORY_NEW(struct receipt_checker);
    checker->keys = keys;
    return checker;
}

void receipt_checker_free(struct receipt_checker *checker) {
    if (!checker)
        return;
    for (size_t i = 0; i < SLOTS; i++)
        free(checker->slots[i]);
    buf_free(&checker->scratch);
    free(checker);
}

static bool shows_contents(const struct decision *decision) {
    for (size_t i = 0; i < decision->reason_count; i++)
        if (decision->reasons[i].message.len)
            return true;
    return decision->action || decision->fact_count || decision->next_step_count || decision->advice.len ||
           decision->added_count;
}

static bool check_signature(struct receipt_checker *checker, struct verified_batch *batch,
                            const struct decision *decision, struct error *error) {
    const struct signature *signature = &decision->receipt->signature;
    struct head head = signed_head(decision->partition, decision->receipt);
    if (batch->known && str_eq(head_str(&head), head_str(&batch->head)) &&
        memcmp(signature, &batch->signature, sizeof *signature) == 0)
        return true;
    if (!keyring_verify(checker->keys, head_str(&head), signature, error))
        return false;
    batch->known = true;
    batch->head = head;
    batch->signature = *signature;
    return true;
}

bool receipt_check(struct receipt_checker *checker, const struct decision *decision, struct error *error) {
    const struct receipt *receipt = decision->receipt;
    if (!receipt)
        return error_set(error, "it has no receipt; check and replay give none");
    if (receipt->redacted && shows_contents(decision))
        return error_set(error, "it is redacted, yet shows contents that no signature then covers");
    struct verified_batch **slot = &checker->slots[(uint32_t)decision->partition % SLOTS];
    if (!*slot)
        *slot = MEMORY_NEW(struct verified_batch);
    checker->scratch.len = 0;
    struct digest root;
    if (!tree_climb(&(*slot)->memo, signed_leaf(&checker->scratch, decision, receipt).hash, receipt, &root) ||
        !digest_eq(&root, &receipt->root))
        return error_set(error, "its fields and its path do not hash to the root in its receipt");
    return check_signature(checker, *slot, decision, error);
}

void receipt_redact(struct decision *decision, struct arena *arena, struct buf *scratch) {
    if (decision->receipt) {
        struct receipt *receipt = ARENA_NEW(arena, struct receipt);
        *receipt = *decision->receipt;
        scratch->len = 0;
        struct leaf leaf = signed_leaf(scratch, decision, receipt);
        receipt->redacted = true;
        receipt->action_digest = leaf.action;
        receipt->facts_digest = leaf.facts;
        memset(receipt->action_salt, 0, SALT_SIZE);
        memset(receipt->facts_salt, 0, SALT_SIZE);
        decision->receipt = receipt;
    }
    struct reason *reasons = ARENA_ARRAY(arena, struct reason, decision->reason_count);
    for (size_t i = 0; i < decision->reason_count; i++)
        reasons[i] = (struct reason){.code = decision->reasons[i].code, .rule = decision->reasons[i].rule};
    decision->reasons = reasons;
    decision->action = NULL;
    decision->fact_count = decision->next_step_count = decision->added_count = 0;
    decision->advice = (str){0};
}
