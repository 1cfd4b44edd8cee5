// Heap allocation that cannot fail: out of memory ends the process, which is safe at any point.
#pragma once

#include "base/attributes.h"

#include <stddef.h>

#define ALLOCATOR MUST_USE __attribute__((returns_nonnull))

ALLOCATOR void *memory_alloc(size_t size);
ALLOCATOR void *memory_zalloc(size_t count, size_t size);
ALLOCATOR void *memory_resize(void *block, size_t count, size_t size);
ALLOCATOR char *memory_strdup(const char *text);

// Zeroed, for a table that is read at random: a large one asks for huge pages, to spare the TLB.
ALLOCATOR void *memory_zalloc_table(size_t count, size_t size);

#define MEMORY_NEW(type) ((type *)memory_zalloc(1, sizeof(type)))
