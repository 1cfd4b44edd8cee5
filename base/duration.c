#include "base/duration.h"

#include "base/clock.h"

#include <inttypes.h>

str duration_text(struct arena *arena, int64_t duration_ms) {
    static const struct {
        int64_t ms;
        const char *name;
    } units[] = {{DAY_MS, "d"}, {HOUR_MS, "h"}, {MINUTE_MS, "m"}, {SECOND_MS, "s"}, {1, "ms"}};
    size_t unit = 0;
    while (duration_ms % units[unit].ms != 0)
        unit++;
    return arena_printf(arena, "%" PRId64 "%s", duration_ms / units[unit].ms, units[unit].name);
}
