#include "base/clock.h"

#include "base/decimal.h"
#include "base/digits.h"

#include <errno.h>
#include <time.h>

// From 0000-03-01, where a 400-year era starts with the leap day at the end of its years, to 1970-01-01.
enum { EPOCH_DAYS = 719468, ERA_DAYS = 146097 };
enum { DATE_LENGTH = sizeof "1970-01-01" - 1 };

static int64_t read_clock_ms(clockid_t id) {
    struct timespec now;
    clock_gettime(id, &now);
    return (int64_t)now.tv_sec * SECOND_MS + now.tv_nsec / 1000000;
}

int64_t clock_now_ms(void) {
    return read_clock_ms(CLOCK_REALTIME);
}

int64_t clock_monotonic_ms(void) {
    return read_clock_ms(CLOCK_MONOTONIC);
}

void clock_sleep_ms(int64_t duration_ms) {
    struct timespec left = {duration_ms / SECOND_MS, duration_ms % SECOND_MS * 1000000};
    while (nanosleep(&left, &left) != 0 && errno == EINTR)
        continue;
}

int64_t clock_days_from_date(struct date date) {
    int64_t year = date.year - (date.month <= 2), month = (date.month + 9) % 12;
    return year * 365 + year / 4 - year / 100 + year / 400 + (153 * month + 2) / 5 + date.day - 1 -
           EPOCH_DAYS;
}

struct date clock_date_from_days(int64_t days) {
    uint32_t era = (uint32_t)(days + EPOCH_DAYS) / ERA_DAYS,
             in_era = (uint32_t)(days + EPOCH_DAYS) % ERA_DAYS;
    uint32_t year = (in_era - in_era / 1460 + in_era / 36524 - in_era / (ERA_DAYS - 1)) / 365;
    uint32_t in_year = in_era - (365 * year + year / 4 - year / 100), from_march = (5 * in_year + 2) / 153;
    uint32_t month = from_march < 10 ? from_march + 3 : from_march - 9;
    return (struct date){(int)(era * 400 + year + (month <= 2)), (int)month,
                         (int)(in_year - (153 * from_march + 2) / 5 + 1)};
}

// The number that `count` digits at `at` spell, or -1.
static int digits_at(str text, size_t at, size_t count) {
    int value = 0;
    for (size_t i = at; i < at + count; i++) {
        if (i >= text.len || text.ptr[i] < '0' || text.ptr[i] > '9')
            return -1;
        value = value * 10 + text.ptr[i] - '0';
    }
    return value;
}

// "Z", "+01:00", "+0100" or "+01".
static bool parse_offset(str text, int64_t *offset_ms) {
    *offset_ms = 0;
    if (str_eq_nocase(text, STR("Z")) || str_eq_nocase(text, STR(" UTC")))
        return true;
    if (text.len < 3 || (text.ptr[0] != '+' && text.ptr[0] != '-'))
        return false;
    bool has_minutes = text.len == 5 || (text.len == 6 && text.ptr[3] == ':');
    int hours = digits_at(text, 1, 2), minutes = has_minutes ? digits_at(text, text.len - 2, 2) : 0;
    if ((text.len != 3 && !has_minutes) || hours < 0 || hours > 23 || minutes < 0 || minutes > 59)
        return false;
    *offset_ms = (text.ptr[0] == '-' ? -1 : 1) * ((int64_t)hours * HOUR_MS + (int64_t)minutes * MINUTE_MS);
    return true;
}

static bool parse_rfc3339(str text, int64_t *time_ms) {
    if (text.len < 20 || text.ptr[7] != '-' || text.ptr[13] != ':' || text.ptr[16] != ':' ||
        (text.ptr[10] != 'T' && text.ptr[10] != 't' && text.ptr[10] != ' '))
        return false;
    struct date date = {digits_at(text, 0, 4), digits_at(text, 5, 2), digits_at(text, 8, 2)};
    int64_t hour = digits_at(text, 11, 2), minute = digits_at(text, 14, 2), second = digits_at(text, 17, 2);
    if (date.year < 1 || date.month < 1 || date.month > 12 || date.day < 1 || hour < 0 || hour > 23 ||
        minute < 0 || minute > 59 || second < 0 || second > 60)
        return false;
    int64_t days = clock_days_from_date(date), fraction_ms = 0, offset_ms;
    if (date.day > 28 && clock_date_from_days(days).day != date.day)
        return false;
    size_t at = 19;
    if (text.ptr[at] == '.') {
        if (digits_at(text, ++at, 1) < 0)
            return false;
        for (int64_t weight = 100; digits_at(text, at, 1) >= 0; at++, weight /= 10)
            fraction_ms += weight * digits_at(text, at, 1);
    }
    if (!parse_offset(str_slice(text, at, text.len), &offset_ms))
        return false;
    second = second == 60 ? 59 : second; // a leap second stays in its own day
    *time_ms =
        days * DAY_MS + hour * HOUR_MS + minute * MINUTE_MS + second * SECOND_MS + fraction_ms - offset_ms;
    return true;
}

static bool parse_epoch(str text, int64_t *time_ms) {
    // As seconds this is the year 5138, and as milliseconds 1973: no real time is near it.
    const int64_t next_unit = INT64_C(100000000000);
    decimal count;
    if (!decimal_parse(text, &count) || count.units < 0)
        return false;
    for (int unit = 0; unit < 3 && decimal_compare(count, decimal_from_int(next_unit)) >= 0; unit++)
        count.units /= 1000;
    *time_ms = (int64_t)(count.units / (DECIMAL_SCALE / SECOND_MS));
    return true;
}

bool clock_parse(str text, int64_t *time_ms) {
    int64_t parsed;
    bool is_date = text.len > 4 && text.ptr[4] == '-';
    if (!(is_date ? parse_rfc3339(text, &parsed) : parse_epoch(text, &parsed)) || parsed < 0 ||
        parsed > CLOCK_MAX_MS)
        return false;
    *time_ms = parsed;
    return true;
}

static void put_date(char text[DATE_LENGTH], int64_t days) {
    struct date date = clock_date_from_days(days);
    digits_put_pair(text, (uint32_t)date.year / 100);
    digits_put_pair(text + 2, (uint32_t)date.year % 100);
    digits_put_pair(text + 5, (uint32_t)date.month);
    digits_put_pair(text + 8, (uint32_t)date.day);
    text[4] = text[7] = '-';
}

void clock_write(struct buf *out, int64_t time_ms) {
    // The times in a decision fall mostly on one day and the next.
    static _Thread_local struct {
        uint64_t days;
        char text[DATE_LENGTH];
    } recent[2] = {{0, "1970-01-01"}, {1, "1970-01-02"}};
    uint64_t clamped_ms = (uint64_t)(time_ms < 0 ? 0 : time_ms > CLOCK_MAX_MS ? CLOCK_MAX_MS : time_ms);
    uint64_t days = clamped_ms / DAY_MS;
    if (recent[days % 2].days != days) {
        recent[days % 2].days = days;
        put_date(recent[days % 2].text, (int64_t)days);
    }
    uint32_t in_day_ms = (uint32_t)(clamped_ms % DAY_MS), seconds = in_day_ms / SECOND_MS;
    const str pattern = STR("0000-00-00T00:00:00.000Z");
    char *text = memcpy(buf_extend(out, pattern.len), pattern.ptr, pattern.len);
    memcpy(text, recent[days % 2].text, DATE_LENGTH);
    digits_put_pair(text + 11, seconds / 3600);
    digits_put_pair(text + 14, seconds / 60 % 60);
    digits_put_pair(text + 17, seconds % 60);
    digits_put_pair(text + 20, in_day_ms % SECOND_MS / 10);
    text[22] = (char)('0' + in_day_ms % 10);
}

bool clock_parse_duration(str text, int64_t *duration_ms) {
    static const char *const names[] = {"ms", "s", "m", "h", "d", "w"};
    static const int64_t lengths_ms[] = {1, SECOND_MS, MINUTE_MS, HOUR_MS, DAY_MS, 7 * (int64_t)DAY_MS};
    size_t digits = 0;
    while (digits_at(text, digits, 1) >= 0)
        digits++;
    int64_t count;
    int unit = str_index(str_trim(str_slice(text, digits, text.len)), names, COUNT_OF(names));
    if (unit < 0 || !str_to_int(str_slice(text, 0, digits), &count) ||
        count > CLOCK_MAX_MS / lengths_ms[unit])
        return false;
    *duration_ms = count * lengths_ms[unit];
    return true;
}
