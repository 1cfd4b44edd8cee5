#include "reconcile/ledger/marks.h"

#include "base/hex.h"
#include "reconcile/ledger/stored.h"
#include "schemas/action_codec.h"

static void begin_key(struct buf *out, char letter, str agent, str name) {
    out->len = 0;
    buf_add_char(out, letter);
    stored_key_part(out, agent);
    stored_key_part(out, name);
}

str allowed_mark_key(struct buf *out, str agent, str id) {
    begin_key(out, 'i', agent, id);
    return buf_str(out);
}

static bool read_text(struct cursor *cursor, struct arena *arena, str *text) {
    if (!cursor_sized(cursor, text))
        return false;
    *text = arena_copy(arena, *text);
    return true;
}

static bool read_warning(struct cursor *cursor, struct arena *arena, struct reason *warning) {
    return read_text(cursor, arena, &warning->code) && read_text(cursor, arena, &warning->rule) &&
           read_text(cursor, arena, &warning->message);
}

static bool read_addition(struct cursor *cursor, struct arena *arena, int64_t time_ms,
                          struct addition *addition) {
    addition->time_ms = time_ms;
    return read_text(cursor, arena, &addition->total) && read_text(cursor, arena, &addition->key) &&
           stored_decimal(cursor, &addition->amount) && cursor_long(cursor, &addition->window_ms) &&
           cursor_long(cursor, &addition->expires_ms);
}

enum mark_state allowed_mark_read(str value, int64_t now_ms, struct arena *arena, struct allowed_mark *mark) {
    if (!value.len)
        return MARK_ABSENT;
    struct cursor cursor;
    int64_t warnings;
    *mark = (struct allowed_mark){0};
    if (!stored_open(value, &cursor) || !cursor_long(&cursor, &mark->time_ms) ||
        !cursor_long(&cursor, &mark->until_ms) ||
        !cursor_copy(&cursor, sizeof mark->content, mark->content) || !cursor_long(&cursor, &warnings))
        return MARK_DAMAGED;
    for (; arena && warnings > 0; warnings--)
        if (!read_warning(&cursor, arena, ARENA_PUSH(arena, mark->warnings, mark->warning_count)))
            return MARK_DAMAGED;
    while (arena && cursor.rest.len)
        if (!read_addition(&cursor, arena, mark->time_ms, ARENA_PUSH(arena, mark->added, mark->added_count)))
            return MARK_DAMAGED;
    return now_ms < mark->until_ms ? MARK_PRESENT : MARK_ABSENT;
}

str allowed_mark_write(struct buf *out, const struct allowed_mark *mark) {
    stored_begin(out);
    buf_add_long(out, mark->time_ms);
    buf_add_long(out, mark->until_ms);
    buf_add_bytes(out, mark->content, sizeof mark->content);
    buf_add_long(out, (int64_t)mark->warning_count);
    for (size_t i = 0; i < mark->warning_count; i++) {
        buf_add_sized(out, mark->warnings[i].code);
        buf_add_sized(out, mark->warnings[i].rule);
        buf_add_sized(out, mark->warnings[i].message);
    }
    for (size_t i = 0; i < mark->added_count; i++) {
        buf_add_sized(out, mark->added[i].total);
        buf_add_sized(out, mark->added[i].key);
        stored_add_decimal(out, mark->added[i].amount);
        buf_add_long(out, mark->added[i].window_ms);
        buf_add_long(out, mark->added[i].expires_ms);
    }
    return buf_str(out);
}

str hold_mark_key(struct buf *out, const struct action *action) {
    struct digest hash = action_hash(action, out);
    out->len = 0;
    buf_add(out, STR("h:"));
    hex_write(out, digest_str(&hash));
    return buf_str(out);
}

enum mark_state hold_mark_read(str value, int64_t now_ms, struct hold_mark *mark) {
    if (!value.len)
        return MARK_ABSENT;
    struct cursor cursor;
    uint8_t open, trusted;
    if (!stored_open(value, &cursor) || !cursor_long(&cursor, &mark->since_ms) ||
        !cursor_long(&cursor, &mark->until_ms) || !cursor_byte(&cursor, &open) ||
        !cursor_byte(&cursor, &trusted) || !cursor_copy(&cursor, SHA256_SIZE, mark->policy_hash.bytes))
        return MARK_DAMAGED;
    mark->open = open;
    mark->trusted = trusted;
    return now_ms < mark->until_ms ? MARK_PRESENT : MARK_ABSENT;
}

str hold_mark_write(struct buf *out, const struct hold_mark *mark) {
    stored_begin(out);
    buf_add_long(out, mark->since_ms);
    buf_add_long(out, mark->until_ms);
    buf_add_char(out, (char)mark->open);
    buf_add_char(out, (char)mark->trusted);
    buf_add(out, digest_str(&mark->policy_hash));
    return buf_str(out);
}

str report_mark_key(struct buf *out, const struct action *action, int64_t decision_time_ms) {
    begin_key(out, 'x', action->agent, action->id);
    buf_add_char(out, ':');
    buf_add_int(out, decision_time_ms);
    return buf_str(out);
}

enum mark_state report_mark_read(str value, enum report_status *status) {
    if (!value.len)
        return MARK_ABSENT;
    struct cursor cursor;
    uint8_t stored;
    if (!stored_open(value, &cursor) || !cursor_byte(&cursor, &stored) || stored > REPORT_UNKNOWN)
        return MARK_DAMAGED;
    *status = stored;
    return MARK_PRESENT;
}

str report_mark_write(struct buf *out, enum report_status status) {
    stored_begin(out);
    buf_add_char(out, (char)status);
    return buf_str(out);
}

str retries_key(struct buf *out, const struct action *action, const struct digest *content) {
    begin_key(out, 'r', action->agent, action->run);
    buf_add_char(out, ':');
    hex_write(out, str_slice(digest_str(content), 0, CONTENT_PREFIX_SIZE));
    return buf_str(out);
}
