#include "consumer/report/timeline.h"

#include "base/clock.h"
#include "base/json_write.h"

// Each divides the next, so buckets merge whole. Past the last, they double.
static int64_t width_ms(size_t index) {
    static const int64_t widths_s[] = {1, 5, 15, 60, 300, 900, 1800, 3600, 3 * 3600, 6 * 3600, 24 * 3600};
    const size_t last = COUNT_OF(widths_s) - 1;
    return (index <= last ? widths_s[index] : widths_s[last] << (index - last)) * SECOND_MS;
}

// Lays the buckets out again from `first`, at a width that is no smaller.
static void rebase(struct timeline *timeline, size_t width, int64_t first, size_t count) {
    struct timeline moved = {.width = width, .first = first, .count = count};
    int64_t merged = width_ms(width) / width_ms(timeline->width);
    for (size_t i = 0; i < timeline->count; i++)
        for (size_t series = 0; series < SERIES_COUNT; series++)
            moved.buckets[(timeline->first + (int64_t)i) / merged - first][series] +=
                timeline->buckets[i][series];
    *timeline = moved;
}

void timeline_add(struct timeline *timeline, int64_t time_ms, enum series series) {
    int64_t step_ms = width_ms(timeline->width);
    int64_t from_ms = timeline->first * step_ms, to_ms = from_ms + (int64_t)timeline->count * step_ms - 1;
    if (time_ms < from_ms || time_ms > to_ms) {
        from_ms = time_ms < from_ms || !timeline->count ? time_ms : from_ms;
        to_ms = time_ms > to_ms ? time_ms : to_ms;
        size_t width = timeline->width;
        while (to_ms / step_ms - from_ms / step_ms >= TIMELINE_BUCKETS)
            step_ms = width_ms(++width);
        rebase(timeline, width, from_ms / step_ms, (size_t)(to_ms / step_ms - from_ms / step_ms + 1));
    }
    timeline->buckets[time_ms / step_ms - timeline->first][series]++;
}

void timeline_write_json(struct buf *out, const struct timeline *timeline) {
    buf_add_char(out, '{');
    json_member_int(out, "start", timeline->first * width_ms(timeline->width));
    json_member_int(out, "width", width_ms(timeline->width));
    json_write_key(out, "buckets");
    buf_add_char(out, '[');
    for (size_t i = 0; i < timeline->count; i++) {
        json_write_comma(out);
        buf_add_char(out, '[');
        for (size_t series = 0; series < SERIES_COUNT; series++) {
            json_write_comma(out);
            buf_add_int(out, (int64_t)timeline->buckets[i][series]);
        }
        buf_add_char(out, ']');
    }
    buf_add(out, STR("]}"));
}
