#include "base/memory.h"

#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

static void *checked(void *block) {
    if (!block) {
        fputs("interlock: out of memory\n", stderr);
        _exit(2);
    }
    return block;
}

void *memory_alloc(size_t size) {
    return checked(malloc(size ? size : 1));
}

void *memory_zalloc(size_t count, size_t size) {
    return checked(calloc(count ? count : 1, size ? size : 1));
}

void *memory_zalloc_table(size_t count, size_t size) {
    enum { HUGE_PAGE = 2 << 20 };
    char *table = memory_zalloc(count, size);
    size_t lead = -(uintptr_t)table % HUGE_PAGE;
    if (count * size >= lead + HUGE_PAGE)
        (void)madvise(table + lead, (count * size - lead) / HUGE_PAGE * HUGE_PAGE, MADV_HUGEPAGE);
    return table;
}

void *memory_resize(void *block, size_t count, size_t size) {
    return checked(reallocarray(block, count ? count : 1, size ? size : 1));
}

char *memory_strdup(const char *text) {
    return checked(strdup(text));
}
