#include "schemas/sorted.h"

#include "base/memory.h"

#include <stdlib.h>

struct named *sorted_start(struct sorted *sorted, size_t count) {
    bool fits = count <= COUNT_OF(sorted->few);
    return sorted->entries = fits ? sorted->few : memory_alloc(count * sizeof *sorted->entries);
}

static int compare_names(const void *a, const void *b) {
    return str_compare(((const struct named *)a)->name, ((const struct named *)b)->name);
}

void sorted_order(struct sorted *sorted, size_t count) {
    struct named *entries = sorted->entries;
    if (entries != sorted->few) {
        qsort(entries, count, sizeof *entries, compare_names);
        return;
    }
    for (size_t i = 1; i < count; i++) {
        struct named entry = entries[i];
        size_t place = i;
        for (; place && str_compare(entries[place - 1].name, entry.name) > 0; place--)
            entries[place] = entries[place - 1];
        entries[place] = entry;
    }
}

void sorted_free(struct sorted *sorted) {
    if (sorted->entries != sorted->few)
        free(sorted->entries);
}
