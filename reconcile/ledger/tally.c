#include "reconcile/ledger/tally.h"

#include "reconcile/ledger/stored.h"

enum { BUCKET_SIZE = 24 };

struct bucket {
    int64_t until_ms;
    decimal amount;
};

static bool open_tally(str value, struct cursor *cursor) {
    return (stored_open(value, cursor) || !value.len) && cursor->rest.len % BUCKET_SIZE == 0;
}

static bool next_bucket(struct cursor *cursor, struct bucket *bucket) {
    uint64_t until_ms;
    if (!cursor_u64(cursor, &until_ms))
        return false;
    bucket->until_ms = (int64_t)until_ms;
    return stored_decimal(cursor, &bucket->amount);
}

static void write_bucket(struct buf *out, struct bucket bucket) {
    buf_add_u64(out, (uint64_t)bucket.until_ms);
    stored_add_decimal(out, bucket.amount);
}

bool tally_read(str value, int64_t now_ms, decimal *sum) {
    struct cursor cursor;
    if (!open_tally(value, &cursor))
        return false;
    *sum = (decimal){0};
    for (struct bucket bucket; next_bucket(&cursor, &bucket);)
        if (decimal_sign(bucket.amount) < 0 ||
            (bucket.until_ms > now_ms && !decimal_add(*sum, bucket.amount, sum)))
            return false;
    return true;
}

// Deciding refuses an addition that would overflow; a rebuild may meet one, and then the total stays full.
static decimal clamped_sum(decimal a, decimal b) {
    decimal sum;
    if (!decimal_add(a, b, &sum))
        return (decimal){(__int128)DECIMAL_SCALE * DECIMAL_SCALE * 100 - 1};
    return decimal_sign(sum) < 0 ? (decimal){0} : sum;
}

void tally_add(struct view *view, struct ledger_entry *entry, const struct addition *addition,
               struct buf *scratch) {
    struct cursor cursor;
    if (!open_tally(view_value(entry), &cursor))
        return;
    bool rolling = addition->window_ms > 0;
    // A rolling total keeps one more window of spent buckets, for recorded times that are out of order.
    int64_t spent_ms = addition->time_ms - addition->window_ms, last_ms = addition->expires_ms;
    struct bucket target = {addition->expires_ms, {0}};
    stored_begin(scratch);
    for (struct bucket bucket; next_bucket(&cursor, &bucket);) {
        if (bucket.until_ms <= spent_ms)
            continue;
        last_ms = bucket.until_ms > last_ms ? bucket.until_ms : last_ms;
        if (rolling && bucket.until_ms != addition->expires_ms)
            write_bucket(scratch, bucket);
        else
            target = (struct bucket){rolling ? bucket.until_ms : last_ms, bucket.amount};
    }
    target.amount = clamped_sum(target.amount, addition->amount);
    write_bucket(scratch, target);
    view_set(view, entry, buf_str(scratch), last_ms + STORED_GRACE_MS);
}
