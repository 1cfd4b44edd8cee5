// Memory that is freed all at once. An arena belongs to one thread at a time.
#pragma once

#include "base/memory.h"
#include "base/str.h"

#include <stdarg.h>

struct arena;

ALLOCATOR struct arena *arena_new(void);
void arena_free(struct arena *arena); // takes NULL

// Ends the life of all that was allocated, and keeps a bounded amount of memory for reuse.
void arena_reset(struct arena *arena);

size_t arena_used_bytes(const struct arena *arena);

ALLOCATOR void *arena_alloc(struct arena *arena, size_t size); // aligned for any type; not zeroed
ALLOCATOR void *arena_zalloc(struct arena *arena, size_t count, size_t size);

void *arena_duplicate(struct arena *arena, const void *items, size_t count, size_t size); // NULL for none

// Returns `items` with room for one more after `count`, zeroed. `items` must have been built from NULL
// by this function alone, since its capacity is inferred from `count`.
ALLOCATOR static inline void *arena_grow(struct arena *arena, const void *items, size_t count, size_t size) {
    enum { FIRST_CAPACITY = 2 };
    char *grown = (char *)items;
    if (count == 0 || (count >= FIRST_CAPACITY && !(count & (count - 1)))) {
        grown = arena_alloc(arena, (count ? 2 * count : FIRST_CAPACITY) * size);
        if (count)
            memcpy(grown, items, count * size);
    }
    memset(grown + count * size, 0, size);
    return grown;
}

#define ARENA_NEW(arena, type) ((type *)arena_zalloc(arena, 1, sizeof(type)))
#define ARENA_ARRAY(arena, type, count) ((type *)arena_zalloc(arena, count, sizeof(type)))
// Appends a zeroed element and yields its address: `*ARENA_PUSH(arena, items, count) = item;`
#define ARENA_PUSH(arena, items, count)                                                                      \
    ((items) = arena_grow(arena, items, count, sizeof *(items)), &(items)[(count)++])

// All of these end their result with a NUL, which `len` does not count.
str arena_copy(struct arena *arena, str text);
ALLOCATOR char *arena_cstr(struct arena *arena, str text);
str arena_printf(struct arena *arena, const char *format, ...) PRINTF_LIKE(2, 3);
str arena_vprintf(struct arena *arena, const char *format, va_list arguments) PRINTF_LIKE(2, 0);
str arena_concat(struct arena *arena, const str *parts, size_t count);

#define ARENA_CONCAT(arena, ...) arena_concat(arena, (str[]){__VA_ARGS__}, COUNT_OF(((str[]){__VA_ARGS__})))
