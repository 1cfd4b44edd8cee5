#include "consumer/gate/bookmark.h"

void bookmark_write(const struct bookmark *bookmark, struct buf *out) {
    buf_printf(out, "v1 %lld %lld %s", (long long)bookmark->next_sequence, (long long)bookmark->time_ms,
               bookmark->begun ? "begun" : "idle");
}

bool bookmark_parse(str text, struct bookmark *bookmark) {
    *bookmark = (struct bookmark){0};
    if (!text.len)
        return true;
    str version, sequence, time, state;
    str_cut(text, ' ', &version, &state);
    str_cut(state, ' ', &sequence, &state);
    str_cut(state, ' ', &time, &state);
    bookmark->begun = str_is(state, "begun");
    return str_is(version, "v1") && str_to_int(sequence, &bookmark->next_sequence) &&
           str_to_int(time, &bookmark->time_ms) && (bookmark->begun || str_is(state, "idle"));
}

// A copy of a begun decision is behind on both counts. A new one is ahead on one at least, even after a
// node with a slower clock takes over, or the numbering starts again.
bool bookmark_covers(const struct bookmark *bookmark, const struct decision *decision) {
    return receipt_sequence(decision->receipt) < bookmark->next_sequence &&
           decision->time_ms <= bookmark->time_ms;
}

struct bookmark bookmark_begin(struct bookmark bookmark, const struct decision *decision) {
    int64_t sequence = receipt_sequence(decision->receipt);
    return (struct bookmark){
        .next_sequence = sequence < bookmark.next_sequence ? bookmark.next_sequence : sequence + 1,
        .time_ms = decision->time_ms < bookmark.time_ms ? bookmark.time_ms : decision->time_ms,
        .begun = true,
    };
}
