// Puts things in the order of their names, without allocation while there are few.
#pragma once

#include "base/str.h"

struct named {
    str name;
    const void *item;
};

struct sorted {
    struct named *entries;
    struct named few[16];
};

// Room for `count` entries, for the caller to fill. Call sorted_free afterwards.
struct named *sorted_start(struct sorted *sorted, size_t count);
void sorted_order(struct sorted *sorted, size_t count);
void sorted_free(struct sorted *sorted);
