// Memory for blocks that are freed in the order of their allocation. Large blocks that come and go would
// otherwise fragment the heap. One thread at a time.
#pragma once

#include "base/memory.h"

struct ring;

// Only as much of `size` is touched as is passed through before the ring is next empty.
ALLOCATOR struct ring *ring_new(size_t size);
void ring_free(struct ring *ring); // after its blocks

// Aligned for any type. A block for which the ring has no room comes from the heap.
ALLOCATOR void *ring_alloc(struct ring *ring, size_t size);

// Frees the oldest block, whose size is as it was asked for.
void ring_release(struct ring *ring, void *block, size_t size);
