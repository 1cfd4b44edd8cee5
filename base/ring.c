#include "base/ring.h"

#include <assert.h>
#include <stdint.h>
#include <stdlib.h>

enum { ALIGNMENT = 16 };

// Blocks lie from `tail` to `head`, around the end if `head` is not the greater.
struct ring {
    size_t size, head, tail, count;
    _Alignas(ALIGNMENT) char bytes[];
};

struct ring *ring_new(size_t size) {
    struct ring *ring = memory_alloc(sizeof *ring + size);
    *ring = (struct ring){.size = size};
    return ring;
}

void ring_free(struct ring *ring) {
    assert(!ring->count);
    free(ring);
}

static size_t padded(size_t size) {
    assert(size && size < SIZE_MAX / 2);
    return (size + ALIGNMENT - 1) / ALIGNMENT * ALIGNMENT;
}

void *ring_alloc(struct ring *ring, size_t size) {
    size_t taken = padded(size), start = ring->head;
    size_t end = ring->count && ring->head <= ring->tail ? ring->tail : ring->size;
    if (start + taken > end && ring->head > ring->tail) {
        start = 0;
        end = ring->tail;
    }
    if (start + taken > end)
        return memory_alloc(size);
    ring->head = start + taken;
    ring->count++;
    return ring->bytes + start;
}

void ring_release(struct ring *ring, void *block, size_t size) {
    size_t start = (uintptr_t)block - (uintptr_t)ring->bytes;
    if (start >= ring->size) {
        free(block);
        return;
    }
    assert(ring->count && (start == ring->tail || start == 0));
    ring->tail = start + padded(size);
    if (!--ring->count)
        ring->head = ring->tail = 0;
}
