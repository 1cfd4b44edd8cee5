// Journal entries and the positions in them, as read back from Redis and from a group's offsets.
#include "reconcile/redis/journal.h"

#include <assert.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    struct journal_entry entry;
    struct error error;
    if (!journal_open((str){(const char *)data, size}, &entry, &error))
        return 0;
    size_t count = 0;
    for (struct journal_record record; journal_next(&entry, &record);)
        count++;
    assert(count == entry.count);

    struct buf text = {0};
    struct position again;
    position_write(&text, &entry.to);
    bool same = position_parse(buf_str(&text), &again) && position_same(&again, &entry.to);
    assert(same);
    buf_free(&text);
    return 0;
}
