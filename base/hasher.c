#include "base/hasher.h"

#include "base/memory.h"

#include <assert.h>
#include <stdlib.h>

// A pass costs the same however few lanes are in use, so a long message or a small lot is hashed the plain
// way.
enum { MOST_MESSAGES = 256, FEWEST_MESSAGES = 8, LONGEST_MESSAGE = 2048, ROOM_BYTES = 32 << 10 };

struct message {
    str bytes;
    struct digest *digest;
};

#ifdef INTERLOCK_MULTI_BUFFER
#include <intel-ipsec-mb.h>

static void lanes_free(void *lanes) {
    if (lanes)
        free_mb_mgr(lanes);
}

// NULL on a processor that the library does not support.
static void *lanes_new(void) {
    IMB_MGR *manager = alloc_mb_mgr(0);
    IMB_ARCH found = IMB_ARCH_NONE;
    if (manager)
        init_mb_mgr_auto(manager, &found);
    if (found >= IMB_ARCH_AVX2)
        return manager;
    lanes_free(manager);
    return NULL;
}

static bool lanes_hash(void *lanes, const struct message *messages, size_t count) {
    IMB_MGR *manager = lanes;
    size_t done = 0;
    for (size_t i = 0; i < count; i++) {
        IMB_JOB *job = IMB_GET_NEXT_JOB(manager);
        job->cipher_mode = IMB_CIPHER_NULL;
        job->cipher_direction = IMB_DIR_ENCRYPT;
        job->chain_order = IMB_ORDER_HASH_CIPHER;
        job->hash_alg = IMB_AUTH_SHA_256;
        job->src = (const uint8_t *)messages[i].bytes.ptr;
        job->hash_start_src_offset_in_bytes = 0;
        job->msg_len_to_hash_in_bytes = messages[i].bytes.len;
        job->auth_tag_output = messages[i].digest->bytes;
        job->auth_tag_output_len_in_bytes = SHA256_SIZE;
        for (job = IMB_SUBMIT_JOB(manager); job; job = IMB_GET_COMPLETED_JOB(manager))
            done += job->status == IMB_STATUS_COMPLETED;
    }
    for (const IMB_JOB *job; (job = IMB_FLUSH_JOB(manager));)
        done += job->status == IMB_STATUS_COMPLETED;
    return done == count;
}
#else
static void *lanes_new(void) {
    return NULL;
}

static void lanes_free(void *lanes) {
    (void)lanes;
}

static bool lanes_hash(void *lanes, const struct message *messages, size_t count) {
    (void)lanes, (void)messages, (void)count;
    return false;
}
#endif

struct hasher {
    void *lanes; // or NULL
    size_t count, used_bytes;
    struct message messages[MOST_MESSAGES];
    char room[ROOM_BYTES];
};

struct hasher *hasher_new(void) {
    struct hasher *hasher = MEMORY_NEW(struct hasher);
    hasher->lanes = lanes_new();
    return hasher;
}

void hasher_free(struct hasher *hasher) {
    if (!hasher)
        return;
    assert(!hasher->count);
    lanes_free(hasher->lanes);
    free(hasher);
}

void hasher_add(struct hasher *hasher, const str *parts, size_t count, struct digest *digest) {
    size_t len = 0;
    for (size_t i = 0; i < count; i++)
        len += parts[i].len;
    if (!hasher || !hasher->lanes || len > LONGEST_MESSAGE) {
        *digest = sha256_parts(parts, count);
        return;
    }
    if (hasher->count == MOST_MESSAGES || hasher->used_bytes + len > ROOM_BYTES)
        hasher_finish(hasher);
    char *next = hasher->room + hasher->used_bytes;
    hasher->messages[hasher->count++] = (struct message){{next, len}, digest};
    hasher->used_bytes += len;
    for (size_t i = 0; i < count; i++)
        if (parts[i].len)
            next = mempcpy(next, parts[i].ptr, parts[i].len);
}

void hasher_finish(struct hasher *hasher) {
    if (hasher->count < FEWEST_MESSAGES || !lanes_hash(hasher->lanes, hasher->messages, hasher->count))
        for (size_t i = 0; i < hasher->count; i++)
            *hasher->messages[i].digest = sha256(hasher->messages[i].bytes);
    hasher->count = hasher->used_bytes = 0;
}
