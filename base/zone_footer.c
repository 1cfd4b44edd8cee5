#include "base/zone_footer.h"

#include "base/clock.h"

enum { HOUR_S = 3600, DAY_S = 24 * HOUR_S };

static bool take(str *text, char byte) {
    if (!text->len || text->ptr[0] != byte)
        return false;
    *text = str_slice(*text, 1, text->len);
    return true;
}

static bool take_number(str *text, int lowest, int highest, int *number) {
    size_t len = 0;
    for (*number = 0; len < text->len && len < 3 && text->ptr[len] >= '0' && text->ptr[len] <= '9'; len++)
        *number = *number * 10 + text->ptr[len] - '0';
    *text = str_slice(*text, len, text->len);
    return len && *number >= lowest && *number <= highest;
}

static bool take_abbreviation(str *text) {
    str name;
    if (take(text, '<'))
        return str_cut(*text, '>', &name, text);
    size_t len = 0;
    while (len < text->len && (text->ptr[len] | 0x20) >= 'a' && (text->ptr[len] | 0x20) <= 'z')
        len++;
    *text = str_slice(*text, len, text->len);
    return len > 0;
}

static bool take_time(str *text, int most_hours, int32_t *time_s) {
    int sign = !take(text, '+') && take(text, '-') ? -1 : 1, hours, minutes = 0, seconds = 0;
    if (!take_number(text, 0, most_hours, &hours) ||
        (take(text, ':') && !take_number(text, 0, 59, &minutes)) ||
        (take(text, ':') && !take_number(text, 0, 59, &seconds)))
        return false;
    *time_s = sign * (hours * HOUR_S + minutes * 60 + seconds);
    return true;
}

// POSIX counts an offset westwards.
static bool take_offset(str *text, int32_t *offset_s) {
    if (!take_time(text, 24, offset_s))
        return false;
    *offset_s = -*offset_s;
    return true;
}

static bool take_change(str *text, struct zone_change *change) {
    *change = (struct zone_change){.time_s = 2 * HOUR_S};
    if (!take(text, ','))
        return false;
    change->form = (char)(take(text, 'M') ? 'M' : take(text, 'J') ? 'J' : 0);
    bool dated = change->form == 'M' ? take_number(text, 1, 12, &change->month) && take(text, '.') &&
                                           take_number(text, 1, 5, &change->week) && take(text, '.') &&
                                           take_number(text, 0, 6, &change->day)
                                     : take_number(text, change->form == 'J', 365, &change->day);
    return dated && (!take(text, '/') || take_time(text, 167, &change->time_s));
}

bool zone_footer_parse(str text, struct zone_footer *footer) {
    *footer = (struct zone_footer){0};
    if (!take_abbreviation(&text) || !take_offset(&text, &footer->standard_s))
        return false;
    if (!text.len)
        return true;
    footer->has_summer = true;
    footer->summer_s = footer->standard_s + HOUR_S;
    return take_abbreviation(&text) &&
           (str_starts_with(text, STR(",")) || take_offset(&text, &footer->summer_s)) &&
           take_change(&text, &footer->start) && take_change(&text, &footer->end) && !text.len;
}

static int64_t first_of(int year, int month) {
    return clock_days_from_date((struct date){year + (month - 1) / 12, (month - 1) % 12 + 1, 1});
}

static int64_t day_of(const struct zone_change *change, int year) {
    if (change->form == 'J')
        return change->day < 60 ? first_of(year, 1) + change->day - 1 : first_of(year, 3) + change->day - 60;
    if (change->form != 'M')
        return first_of(year, 1) + change->day;
    int64_t first = first_of(year, change->month);
    int64_t day = first + ((change->day - first - 4) % 7 + 7) % 7 + 7 * (change->week - 1);
    return day < first_of(year, change->month + 1) ? day : day - 7;
}

int32_t zone_footer_offset_s(const struct zone_footer *footer, int64_t time_s) {
    if (!footer->has_summer)
        return footer->standard_s;
    int year = clock_date_from_days((time_s + footer->standard_s) / DAY_S).year;
    int64_t start_s = day_of(&footer->start, year) * DAY_S + footer->start.time_s - footer->standard_s;
    int64_t end_s = day_of(&footer->end, year) * DAY_S + footer->end.time_s - footer->summer_s;
    bool summer = start_s < end_s ? time_s >= start_s && time_s < end_s : time_s >= start_s || time_s < end_s;
    return summer ? footer->summer_s : footer->standard_s;
}
