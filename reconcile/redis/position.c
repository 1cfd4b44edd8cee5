#include "reconcile/redis/position.h"

#include "base/hex.h"

enum { POSITION_FORMAT = 1 };

struct position position_after(const struct decision *decision) {
    const struct receipt *receipt = decision->receipt;
    return (struct position){.offset = decision->offset + 1,
                             .time_ms = decision->time_ms,
                             .chain = {receipt->first_sequence + receipt->index + 1, receipt->root}};
}

bool position_same(const struct position *a, const struct position *b) {
    return a->chain.next_sequence == b->chain.next_sequence && digest_eq(&a->chain.root, &b->chain.root);
}

void position_write(struct buf *out, const struct position *position) {
    if (!position->chain.next_sequence)
        return;
    int64_t numbers[] = {POSITION_FORMAT, position->offset, position->time_ms, position->chain.next_sequence};
    for (size_t i = 0; i < COUNT_OF(numbers); i++) {
        buf_add_int(out, numbers[i]);
        buf_add_char(out, ' ');
    }
    hex_write(out, digest_str(&position->chain.root));
}

static bool take_number(str *text, int64_t *number) {
    str word;
    return str_cut(*text, ' ', &word, text) && str_to_int(word, number) && *number >= 0;
}

bool position_parse(str text, struct position *position) {
    struct position read = {0};
    int64_t format;
    bool ok = !text.len ||
              (take_number(&text, &format) && format == POSITION_FORMAT && take_number(&text, &read.offset) &&
               take_number(&text, &read.time_ms) && take_number(&text, &read.chain.next_sequence) &&
               read.chain.next_sequence > 0 && hex_parse(text, read.chain.root.bytes, SHA256_SIZE));
    *position = ok ? read : (struct position){0};
    return ok;
}
