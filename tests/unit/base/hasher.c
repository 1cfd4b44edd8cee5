#include "base/hasher.h"

#include "support/test.h"

static const size_t lot_sizes[] = {1, 7, 8, 17, 256, 257, 2200};

// The largest lot has every length up to 2,199 bytes: each way to end a block, and those too long to queue.
TEST_LOOP(a_lot_of_any_size_hashes_as_its_messages_do_alone, COUNT_OF(lot_sizes)) {
    size_t count = lot_sizes[_i];
    char *bytes = arena_alloc(test_arena(), 2 * count);
    for (size_t i = 0; i < 2 * count; i++)
        bytes[i] = (char)(i * i / 7);
    struct digest *digests = ARENA_ARRAY(test_arena(), struct digest, count);
    struct hasher *hasher = hasher_new();
    for (size_t i = 0; i < count; i++)
        hasher_add(hasher, (str[]){{bytes + i, i / 3}, {0}, {bytes + i + i / 3, i - i / 3}}, 3, &digests[i]);
    hasher_finish(hasher);
    hasher_free(hasher);
    for (size_t i = 0; i < count; i++) {
        struct digest alone = sha256((str){bytes + i, i});
        ck_assert_msg(digest_eq(&digests[i], &alone), "the message of %zu bytes", i);
    }
}
