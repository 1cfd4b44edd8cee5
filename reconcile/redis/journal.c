#include "reconcile/redis/journal.h"

enum { JOURNAL_FORMAT = 1 };

static void add_position(struct buf *out, const struct position *position) {
    position_write(out, position);
    buf_add_char(out, '\n');
}

void journal_begin(struct buf *out, const struct position *from, const struct position *to) {
    buf_add_char(out, JOURNAL_FORMAT);
    add_position(out, from);
    add_position(out, to);
}

void journal_add(struct buf *out, const struct journal_record *record) {
    buf_add_sized(out, record->key);
    buf_add_sized(out, record->value);
    buf_add_sized(out, record->traceparent);
}

bool journal_next(struct journal_entry *entry, struct journal_record *record) {
    struct cursor ahead = entry->records;
    if (!cursor_sized(&ahead, &record->key) || !cursor_sized(&ahead, &record->value) ||
        !cursor_sized(&ahead, &record->traceparent))
        return false;
    entry->records = ahead;
    return true;
}

static bool take_position(struct cursor *cursor, struct position *position) {
    str line;
    return str_cut(cursor->rest, '\n', &line, &cursor->rest) && position_parse(line, position);
}

bool journal_open(str bytes, struct journal_entry *entry, struct error *error) {
    *entry = (struct journal_entry){.records = {bytes}};
    uint8_t format;
    if (!cursor_byte(&entry->records, &format) || format != JOURNAL_FORMAT)
        return error_set(error, "a journal entry is missing, or of a format that this version does not know");
    if (!take_position(&entry->records, &entry->from) || !take_position(&entry->records, &entry->to))
        return error_set(error, "a journal entry has damaged positions");
    struct journal_entry walk = *entry;
    for (struct journal_record record; journal_next(&walk, &record);)
        entry->count++;
    int64_t expected = entry->to.chain.next_sequence - entry->from.chain.next_sequence;
    if (walk.records.rest.len || expected <= 0 || expected != (int64_t)entry->count)
        return error_set(error, "a journal entry has damaged records");
    return true;
}
