#include "consumer/source/csv_cell.h"

#include "base/clock.h"
#include "solver/value/ascii.h"

enum { MOST_GROUPS = 9, GROUP_DIGITS = 3 };

// A number as runs of digits, with the separator that stands before each run but the first.
struct digit_groups {
    str sign, digits[MOST_GROUPS];
    char separators[MOST_GROUPS];
    size_t count;
};

// Spaces of any width and apostrophes can only group thousands, and all count as a space.
static size_t separator_at(str text, char *separator) {
    static const char *const blanks[] = {" ", "'", "\xC2\xA0", "\xE2\x80\xAF", "\xE2\x80\x99"};
    *separator = text.ptr[0];
    if (*separator == '.' || *separator == ',')
        return 1;
    *separator = ' ';
    for (size_t i = 0; i < COUNT_OF(blanks); i++)
        if (str_starts_with(text, str_from(blanks[i])))
            return strlen(blanks[i]);
    return 0;
}

static bool split_groups(str text, struct digit_groups *groups) {
    size_t at = text.len && (text.ptr[0] == '-' || text.ptr[0] == '+');
    *groups = (struct digit_groups){.sign = str_slice(text, 0, at)};
    for (;;) {
        size_t from = at;
        while (at < text.len && ascii_is_digit(text.ptr[at]))
            at++;
        groups->digits[groups->count++] = str_slice(text, from, at);
        if (at == from || at == text.len)
            return at > from;
        if (groups->count == MOST_GROUPS)
            return false;
        size_t len = separator_at(str_slice(text, at, text.len), &groups->separators[groups->count]);
        if (!len)
            return false;
        at += len;
    }
}

// Whether the first `count` runs are a whole number grouped in thousands by something other than `mark`.
static bool is_grouped(const struct digit_groups *groups, size_t count, char mark) {
    if (count > 1 && (groups->digits[0].len > GROUP_DIGITS || groups->digits[0].ptr[0] == '0'))
        return false;
    for (size_t i = 1; i < count; i++)
        if (groups->digits[i].len != GROUP_DIGITS || groups->separators[i] != groups->separators[1] ||
            groups->separators[i] == mark)
            return false;
    return true;
}

// The plain form under one decimal mark; empty when the number is not well formed under it.
static str read_with(struct arena *arena, const struct digit_groups *groups, char mark) {
    bool has_fraction = groups->separators[groups->count - 1] == mark;
    size_t whole = groups->count - has_fraction;
    if (!is_grouped(groups, whole, mark))
        return (str){0};
    return ARENA_CONCAT(arena, groups->sign, arena_concat(arena, groups->digits, whole),
                        has_fraction ? STR(".") : STR(""), has_fraction ? groups->digits[whole] : STR(""));
}

bool csv_cell_number(struct arena *arena, const struct cell_style *style, str *cell, struct error *error) {
    struct digit_groups groups;
    if (!split_groups(*cell, &groups) || groups.count == 1)
        return true;
    str with_point = read_with(arena, &groups, '.'), with_comma = read_with(arena, &groups, ',');
    if (style->decimal_mark) {
        str plain = style->decimal_mark == '.' ? with_point : with_comma;
        if (!plain.len)
            return error_set(error, "\"%.*s\" is not a number with the decimal mark %c", STR_ARG(*cell),
                             style->decimal_mark);
        *cell = plain;
        return true;
    }
    // Where commas part the cells, an unquoted 1.234 is what programs write; anywhere else it may be 1234.
    bool plain_point = style->delimiter == ',' && groups.separators[1] == '.';
    if (with_point.len && with_comma.len && !str_eq(with_point, with_comma) && !plain_point)
        return error_set(error, "\"%.*s\" could be %.*s or %.*s; say which with --decimal-mark",
                         STR_ARG(*cell), STR_ARG(with_point), STR_ARG(with_comma));
    if (with_point.len || with_comma.len)
        *cell = with_point.len ? with_point : with_comma;
    return true;
}

bool csv_cell_time(struct arena *arena, const struct cell_style *style, str *cell, struct error *error) {
    enum { WITHOUT_SECONDS = sizeof "2026-03-02 15:00" - 1 };
    int64_t local_ms;
    str as_utc = ARENA_CONCAT(arena, *cell, cell->len == WITHOUT_SECONDS ? STR(":00Z") : STR("Z"));
    if (!clock_parse(as_utc, &local_ms))
        return true;
    if (!style->zone)
        return error_set(error, "\"%.*s\" names no time zone; give one with --time-zone", STR_ARG(*cell));
    // The offsets in force around it are the only ones that it can have.
    int64_t early_ms = local_ms - zone_offset_ms(style->zone, local_ms - DAY_MS);
    int64_t late_ms = local_ms - zone_offset_ms(style->zone, local_ms + DAY_MS);
    bool early = early_ms + zone_offset_ms(style->zone, early_ms) == local_ms;
    bool late = late_ms + zone_offset_ms(style->zone, late_ms) == local_ms;
    if (early == late && early_ms != late_ms)
        return error_set(error, "\"%.*s\" happens %s in %.*s; write it with its offset", STR_ARG(*cell),
                         early ? "twice" : "never", STR_ARG(zone_name(style->zone)));
    struct buf text = {0};
    clock_write(&text, early ? early_ms : late_ms);
    *cell = arena_copy(arena, buf_str(&text));
    buf_free(&text);
    return true;
}
