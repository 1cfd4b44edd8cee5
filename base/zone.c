#include "base/zone.h"

#include "base/clock.h"
#include "base/cursor.h"
#include "base/input.h"
#include "base/zone_footer.h"

#include <stdlib.h>

enum { LONGEST_NAME = 100, LARGEST_FILE = 1 << 20, LARGEST_OFFSET_S = 26 * 3600 };

struct transition {
    int64_t time_s;
    int32_t offset_s;
};

struct zone {
    str name;
    int32_t first_offset_s;
    struct transition *transitions; // ascending
    size_t count;
    bool has_footer;
    struct zone_footer footer; // for the time after the last transition
};

// The counts in a TZif header (RFC 8536).
struct header {
    uint32_t universal, standard, leaps, times, types, letters;
};

static bool read_header(struct cursor *cursor, struct header *header) {
    str start;
    return cursor_bytes(cursor, 20, &start) && str_starts_with(start, STR("TZif")) && start.ptr[4] >= '2' &&
           cursor_u32(cursor, &header->universal) && cursor_u32(cursor, &header->standard) &&
           cursor_u32(cursor, &header->leaps) && cursor_u32(cursor, &header->times) &&
           cursor_u32(cursor, &header->types) && cursor_u32(cursor, &header->letters) && header->leaps == 0;
}

static bool read_offset(str types, size_t type, int32_t *offset_s) {
    struct cursor cursor = {str_slice(types, type * 6, types.len)};
    uint32_t bits;
    if (!cursor_u32(&cursor, &bits))
        return false;
    *offset_s = (int32_t)bits;
    return *offset_s >= -LARGEST_OFFSET_S && *offset_s <= LARGEST_OFFSET_S;
}

static bool read_block(struct cursor *cursor, size_t time_size, struct cursor *times, str *indexes,
                       str *types) {
    struct header header;
    str unused;
    return read_header(cursor, &header) && cursor_bytes(cursor, header.times * time_size, &times->rest) &&
           cursor_bytes(cursor, header.times, indexes) &&
           cursor_bytes(cursor, (size_t)header.types * 6, types) &&
           cursor_bytes(cursor, (size_t)header.letters + header.standard + header.universal, &unused);
}

// The file holds its data twice: with 32-bit times, and then with 64-bit ones.
static bool read_tzif(struct arena *arena, str bytes, struct zone *zone) {
    struct cursor cursor = {bytes}, times;
    str indexes, types;
    if (!read_block(&cursor, 4, &times, &indexes, &types) ||
        !read_block(&cursor, 8, &times, &indexes, &types) || !read_offset(types, 0, &zone->first_offset_s))
        return false;
    zone->transitions = ARENA_ARRAY(arena, struct transition, indexes.len);
    for (uint64_t time_s; cursor_u64(&times, &time_s); zone->count++) {
        struct transition *transition = &zone->transitions[zone->count];
        transition->time_s = (int64_t)time_s;
        if (!read_offset(types, (uint8_t)indexes.ptr[zone->count], &transition->offset_s))
            return false;
    }
    str footer = str_trim(cursor.rest);
    zone->has_footer = footer.len > 0;
    return !zone->has_footer || zone_footer_parse(footer, &zone->footer);
}

// "localtime" would make a policy mean something else on each machine.
static bool is_zone_name(str name) {
    for (size_t i = 0; i < name.len; i++) {
        char byte = name.ptr[i], letter = (char)(byte | 0x20);
        if (!(letter >= 'a' && letter <= 'z') && !(byte >= '0' && byte <= '9') &&
            !(byte && strchr("/_+-", byte)))
            return false;
    }
    return name.len && name.len <= LONGEST_NAME && name.ptr[0] != '/' && !str_is(name, "localtime");
}

const struct zone *zone_load(struct arena *arena, str name, struct error *error) {
    struct zone *zone = ARENA_NEW(arena, struct zone);
    zone->name = arena_copy(arena, name);
    if (str_is(name, "UTC"))
        return zone;
    const char *folder = getenv("TZDIR");
    folder = folder && *folder ? folder : "/usr/share/zoneinfo";
    struct input *input = is_zone_name(name)
                              ? input_open(arena_printf(arena, "%s/%s", folder, zone->name.ptr).ptr, error)
                              : NULL;
    str bytes;
    bool read = input && input_peek(input, LARGEST_FILE, &bytes, error) && read_tzif(arena, bytes, zone);
    input_close(input);
    if (!read)
        error_format(error, "no time zone \"%.*s\" in %s; give an IANA name such as Europe/Paris",
                     STR_ARG(name), folder);
    return read ? zone : NULL;
}

str zone_name(const struct zone *zone) {
    return zone->name;
}

static int64_t floor_divide(int64_t a, int64_t b) {
    return a / b - (a % b < 0);
}

int64_t zone_offset_ms(const struct zone *zone, int64_t time_ms) {
    int64_t time_s = floor_divide(time_ms, SECOND_MS);
    size_t passed = 0;
    for (size_t end = zone->count; passed < end;) {
        size_t middle = (passed + end) / 2;
        if (zone->transitions[middle].time_s <= time_s)
            passed = middle + 1;
        else
            end = middle;
    }
    if (passed == zone->count && zone->has_footer)
        return (int64_t)zone_footer_offset_s(&zone->footer, time_s) * SECOND_MS;
    return (int64_t)(passed ? zone->transitions[passed - 1].offset_s : zone->first_offset_s) * SECOND_MS;
}

// The first moment after `time_ms` at which the offset differs, given that it does at `limit_ms`.
static int64_t next_change_ms(const struct zone *zone, int64_t time_ms, int64_t limit_ms) {
    int64_t offset_ms = zone_offset_ms(zone, time_ms);
    while (limit_ms - time_ms > 1) {
        int64_t middle_ms = time_ms + (limit_ms - time_ms) / 2;
        *(zone_offset_ms(zone, middle_ms) == offset_ms ? &time_ms : &limit_ms) = middle_ms;
    }
    return limit_ms;
}

// When the local date first reaches `day`. Its midnight may be skipped, or come twice.
static int64_t day_start_ms(const struct zone *zone, int64_t day) {
    int64_t time_ms = day * DAY_MS - (int64_t)LARGEST_OFFSET_S * SECOND_MS;
    for (;;) {
        int64_t offset_ms = zone_offset_ms(zone, time_ms), midnight_ms = day * DAY_MS - offset_ms;
        if (midnight_ms <= time_ms)
            return time_ms;
        if (zone_offset_ms(zone, midnight_ms) == offset_ms)
            return midnight_ms;
        time_ms = next_change_ms(zone, time_ms, midnight_ms);
    }
}

struct period zone_period(const struct zone *zone, enum calendar_unit unit, int64_t time_ms) {
    int64_t day = floor_divide(time_ms + zone_offset_ms(zone, time_ms), DAY_MS);
    // A day that has begun stays begun, though the clocks go back across its midnight.
    day += day_start_ms(zone, day + 1) <= time_ms;
    int64_t first = day, next = day + 1;
    if (unit == CALENDAR_WEEK) {
        first = floor_divide(day + 3, 7) * 7 - 3; // day 0 was a Thursday
        next = first + 7;
    } else if (unit == CALENDAR_MONTH) {
        struct date date = clock_date_from_days(day);
        first = day - date.day + 1;
        next = clock_days_from_date((struct date){date.year + date.month / 12, date.month % 12 + 1, 1});
    }
    return (struct period){first, day_start_ms(zone, next)};
}
