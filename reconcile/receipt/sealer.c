#include "base/random.h"
#include "reconcile/receipt/receipt.h"
#include "reconcile/receipt/signed.h"
#include "reconcile/receipt/tree.h"
#include "schemas/decision_avro.h"
#include "schemas/decision_fit.h"

#include <assert.h>
#include <sodium.h>
#include <stdlib.h>

// Few enough that their bytes stay in the processor's cache between the two steps of hashing.
enum { LEAVES_AT_ONCE = 64 };

struct sealer {
    struct hasher *hasher;
    struct arena *arena;
    struct buf bodies;  // each decision's Avro without its receipt, as it was hashed
    struct buf records; // what is published
};

struct entry {
    const struct decision *fitted;
    size_t body_end;
    struct receipt receipt;
};

struct sealer *sealer_new(void) {
    struct sealer *sealer = MEMORY_NEW(struct sealer);
    sealer->hasher = hasher_new();
    sealer->arena = arena_new();
    return sealer;
}

void sealer_free(struct sealer *sealer) {
    if (!sealer)
        return;
    hasher_free(sealer->hasher);
    arena_free(sealer->arena);
    buf_free(&sealer->bodies);
    buf_free(&sealer->records);
    free(sealer);
}

// One seed from the system is stretched by ChaCha20, which costs far less than asking it for every byte.
static const uint8_t *draw_salts(struct arena *arena, size_t size) {
    uint8_t seed[randombytes_SEEDBYTES], *salts = arena_alloc(arena, size);
    random_fill(seed, sizeof seed);
    randombytes_buf_deterministic(salts, size, seed);
    return salts;
}

static void hash_some_leaves(struct sealer *sealer, struct entry *entries, size_t count,
                             struct digest *hashes) {
    struct leaf leaves[LEAVES_AT_ONCE];
    for (size_t i = 0; i < count; i++) {
        signed_leaf_begin(sealer->hasher, &sealer->bodies, entries[i].fitted, &entries[i].receipt,
                          &leaves[i]);
        entries[i].body_end = sealer->bodies.len;
    }
    hasher_finish(sealer->hasher);
    for (size_t i = 0; i < count; i++)
        signed_leaf_end(sealer->hasher, &sealer->bodies, entries[i].fitted, &leaves[i]);
    hasher_finish(sealer->hasher);
    for (size_t i = 0; i < count; i++)
        hashes[i] = leaves[i].hash;
}

static const struct digest *hash_leaves(struct sealer *sealer, const struct decision *decisions,
                                        struct entry *entries, size_t count) {
    struct digest *hashes = arena_alloc(sealer->arena, count * sizeof *hashes);
    const uint8_t *salts = draw_salts(sealer->arena, count * 2 * SALT_SIZE);
    for (size_t i = 0; i < count; i++, salts += 2 * SALT_SIZE) {
        struct entry *entry = &entries[i];
        assert(decisions[i].partition == decisions[0].partition);
        memcpy(entry->receipt.action_salt, salts, SALT_SIZE);
        memcpy(entry->receipt.facts_salt, salts + SALT_SIZE, SALT_SIZE);
        entry->fitted = decision_fit(&decisions[i], sealer->arena);
    }
    for (size_t first = 0; first < count; first += LEAVES_AT_ONCE) {
        size_t run = count - first < LEAVES_AT_ONCE ? count - first : LEAVES_AT_ONCE;
        hash_some_leaves(sealer, entries + first, run, hashes + first);
    }
    return hashes;
}

static void fill_receipt(struct receipt *receipt, const struct receipt *batch, const struct tree *tree,
                         size_t index, struct arena *arena) {
    struct digest *path = arena_alloc(arena, tree->height * sizeof *path);
    receipt->first_sequence = batch->first_sequence;
    receipt->size = batch->size;
    receipt->index = (int32_t)index;
    receipt->previous_root = batch->previous_root;
    receipt->root = batch->root;
    receipt->path = path;
    receipt->path_count = tree_path(tree, index, path);
    receipt->signature = batch->signature;
}

static void write_records(struct sealer *sealer, struct decision_codec *codec, const struct entry *entries,
                          size_t count, str *records) {
    struct buf *out = &sealer->records;
    for (size_t i = 0; i < count; i++) {
        size_t start = out->len;
        if (decision_start_avro(codec, out)) {
            buf_add(out, str_slice(buf_str(&sealer->bodies), i ? entries[i - 1].body_end : 0,
                                   entries[i].body_end));
            decision_put_receipt(out, &entries[i].receipt);
        } else {
            struct decision sealed = *entries[i].fitted;
            sealed.receipt = &entries[i].receipt;
            decision_encode(codec, out, &sealed);
        }
        records[i].len = out->len - start;
    }
    // Only now has the buffer stopped moving.
    for (size_t i = 0, start = 0; i < count; start += records[i++].len)
        records[i].ptr = out->data + start;
}

void sealer_seal(struct sealer *sealer, const struct signing_key *key, struct decision_codec *codec,
                 struct chain *chain, struct decision *decisions, size_t count, str *records) {
    arena_reset(sealer->arena);
    sealer->bodies.len = sealer->records.len = 0;
    struct entry *entries = ARENA_ARRAY(sealer->arena, struct entry, count);
    struct tree tree;
    tree_build(&tree, hash_leaves(sealer, decisions, entries, count), count, sealer->hasher, sealer->arena);

    struct receipt batch = {.first_sequence = chain->next_sequence,
                            .size = (int32_t)count,
                            .previous_root = chain->root,
                            .root = tree_root(&tree)};
    struct head head = signed_head(decisions[0].partition, &batch);
    batch.signature = signing_key_sign(key, head_str(&head));
    for (size_t i = 0; i < count; i++) {
        fill_receipt(&entries[i].receipt, &batch, &tree, i, sealer->arena);
        decisions[i].receipt = &entries[i].receipt;
    }
    write_records(sealer, codec, entries, count, records);
    *chain = (struct chain){batch.first_sequence + batch.size, batch.root};
}
