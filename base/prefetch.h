// Asks for memory some time before it is read, so that several waits for it overlap.
#pragma once

#include "base/attributes.h"

#include <stddef.h>

ALWAYS_INLINE void prefetch(const void *start, size_t size) {
    enum { CACHE_LINE_BYTES = 64 };
    for (size_t at = 0; at < size; at += CACHE_LINE_BYTES)
        __builtin_prefetch((const char *)start + at);
}
