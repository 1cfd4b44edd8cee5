// The exit statuses or HTTP statuses that a setting lists.
#pragma once

#include "base/error.h"
#include "base/str.h"

struct status_set {
    bool has[600];
};

struct status_range {
    const char *setting;
    int lowest, highest, fallback;
};

// With no items, the set holds the fallback alone.
static inline bool status_set_read(struct status_set *set, struct str_list items, struct status_range range,
                                   struct error *error) {
    *set = (struct status_set){0};
    set->has[range.fallback] = items.count == 0;
    for (size_t i = 0; i < items.count; i++) {
        int64_t status;
        if (!str_to_int(items.items[i], &status) || status < range.lowest || status > range.highest)
            return error_set(error, "%s is a number from %d to %d, not \"%.*s\"", range.setting, range.lowest,
                             range.highest, STR_ARG(items.items[i]));
        set->has[status] = true;
    }
    return true;
}

static inline bool status_set_has(const struct status_set *set, int status) {
    return status >= 0 && (size_t)status < COUNT_OF(set->has) && set->has[status];
}
