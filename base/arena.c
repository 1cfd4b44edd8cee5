#include "base/arena.h"

#include <assert.h>
#include <stdio.h>
#include <stdlib.h>

#if defined(__has_feature)
#if __has_feature(address_sanitizer)
#define UNDER_ASAN
#endif
#elif defined(__SANITIZE_ADDRESS__)
#define UNDER_ASAN
#endif

// Under AddressSanitizer only what is handed out can be touched, with a gap after each piece.
#ifdef UNDER_ASAN
#include <sanitizer/asan_interface.h>
enum { GAP = 16 };
#else
#define ASAN_POISON_MEMORY_REGION(start, size) ((void)(start), (void)(size))
#define ASAN_UNPOISON_MEMORY_REGION(start, size) ((void)(start), (void)(size))
enum { GAP = 0 };
#endif

enum { ALIGNMENT = 16, FIRST_BLOCK = 2048, LARGEST_BLOCK = 64 * 1024, KEPT_BYTES = 2 * 1024 * 1024 };

struct block {
    struct block *next;
    size_t size;
    _Alignas(ALIGNMENT) char bytes[];
};

struct arena {
    char *free;
    size_t room, used;
    struct block *full, *spare; // `full` starts with the block that `free` points into
};

struct arena *arena_new(void) {
    return MEMORY_NEW(struct arena);
}

static void free_blocks(struct block *block) {
    while (block) {
        struct block *next = block->next;
        free(block);
        block = next;
    }
}

void arena_free(struct arena *arena) {
    if (!arena)
        return;
    free_blocks(arena->full);
    free_blocks(arena->spare);
    free(arena);
}

void arena_reset(struct arena *arena) {
    size_t kept = 0;
    for (struct block *block = arena->spare; block; block = block->next)
        kept += block->size;
    for (struct block *block = arena->full, *next; block; block = next) {
        next = block->next;
        if (block->size > LARGEST_BLOCK || kept + block->size > KEPT_BYTES) {
            free(block);
            continue;
        }
        ASAN_POISON_MEMORY_REGION(block->bytes, block->size);
        kept += block->size;
        block->next = arena->spare;
        arena->spare = block;
    }
    *arena = (struct arena){.spare = arena->spare};
}

size_t arena_used_bytes(const struct arena *arena) {
    return arena->used;
}

__attribute__((noinline)) static void add_block(struct arena *arena, size_t needed) {
    assert(needed < SIZE_MAX / 2);
    struct block *block = arena->spare;
    if (block && block->size >= needed) {
        arena->spare = block->next;
    } else {
        size_t size = arena->used < FIRST_BLOCK ? FIRST_BLOCK : arena->used;
        size = size > LARGEST_BLOCK ? LARGEST_BLOCK : size;
        size = size < needed ? needed : size;
        block = memory_alloc(sizeof *block + size);
        block->size = size;
        ASAN_POISON_MEMORY_REGION(block->bytes, size);
    }
    block->next = arena->full;
    arena->full = block;
    arena->free = block->bytes;
    arena->room = block->size;
}

void *arena_alloc(struct arena *arena, size_t size) {
    size_t taken = (size + GAP + ALIGNMENT - 1) / ALIGNMENT * ALIGNMENT;
    if (taken >= arena->room || taken < size)
        add_block(arena, taken < size ? size : taken);
    void *piece = arena->free;
    arena->free += taken;
    arena->room -= taken;
    arena->used += taken;
    ASAN_UNPOISON_MEMORY_REGION(piece, size);
    return piece;
}

void *arena_zalloc(struct arena *arena, size_t count, size_t size) {
    size_t total;
    bool overflows = __builtin_mul_overflow(count, size, &total);
    assert(!overflows);
    return memset(arena_alloc(arena, total), 0, total);
}

void *arena_duplicate(struct arena *arena, const void *items, size_t count, size_t size) {
    return count ? memcpy(arena_alloc(arena, count * size), items, count * size) : NULL;
}

str arena_concat(struct arena *arena, const str *parts, size_t count) {
    size_t len = 0;
    for (size_t i = 0; i < count; i++)
        len += parts[i].len;
    char *text = arena_alloc(arena, len + 1), *end = text;
    for (size_t i = 0; i < count; i++)
        if (parts[i].len)
            end = mempcpy(end, parts[i].ptr, parts[i].len);
    *end = '\0';
    return (str){text, len};
}

str arena_copy(struct arena *arena, str text) {
    char *copy = arena_alloc(arena, text.len + 1);
    copy[text.len] = '\0';
    return (str){text.len ? memcpy(copy, text.ptr, text.len) : copy, text.len};
}

char *arena_cstr(struct arena *arena, str text) {
    return (char *)arena_copy(arena, text).ptr;
}

str arena_vprintf(struct arena *arena, const char *format, va_list arguments) {
    char short_text[512];
    va_list again;
    va_copy(again, arguments);
    int len = vsnprintf(short_text, sizeof short_text, format, arguments);
    assert(len >= 0);
    char *text = arena_alloc(arena, (size_t)len + 1);
    if ((size_t)len < sizeof short_text)
        memcpy(text, short_text, (size_t)len + 1);
    else
        vsnprintf(text, (size_t)len + 1, format, again);
    va_end(again);
    return (str){text, (size_t)len};
}

str arena_printf(struct arena *arena, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    str text = arena_vprintf(arena, format, arguments);
    va_end(arguments);
    return text;
}
