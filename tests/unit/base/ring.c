#include "base/ring.h"
#include "support/test.h"

TEST(a_ring_keeps_every_block_whole_until_it_is_released) {
    enum { MOST_BLOCKS = 12, RING_BYTES = 1000 };
    struct ring *ring = ring_new(RING_BYTES);
    uint8_t *blocks[MOST_BLOCKS];
    size_t sizes[MOST_BLOCKS], made = 0, released = 0;
    uint64_t seed = 9;
    while (made < 20000 || released < made) {
        if (made < 20000 && made - released < MOST_BLOCKS && test_random(&seed) % 2) {
            size_t at = made % MOST_BLOCKS;
            sizes[at] = 1 + test_random(&seed) % (made % 50 ? RING_BYTES / 4 : 2 * RING_BYTES);
            blocks[at] = memset(ring_alloc(ring, sizes[at]), (uint8_t)made++, sizes[at]);
            ck_assert_uint_eq((uintptr_t)blocks[at] % _Alignof(max_align_t), 0);
        } else if (released < made) {
            size_t at = released % MOST_BLOCKS, intact = 0;
            while (intact < sizes[at] && blocks[at][intact] == (uint8_t)released)
                intact++;
            ck_assert_uint_eq(intact, sizes[at]);
            ring_release(ring, blocks[at], sizes[at]);
            released++;
        }
    }
    ring_free(ring);
}

TEST(a_ring_goes_round_while_it_is_in_use_and_starts_afresh_when_empty) {
    enum { BLOCK = 32, PLACES = 3 };
    struct ring *ring = ring_new((size_t)PLACES * BLOCK);
    char *start = ring_alloc(ring, BLOCK), *older = start;
    for (size_t i = 1; i <= 10; i++) {
        char *newer = ring_alloc(ring, BLOCK);
        ck_assert_ptr_eq(newer, start + i % PLACES * BLOCK);
        ring_release(ring, older, BLOCK);
        older = newer;
    }
    ring_release(ring, older, BLOCK);
    ck_assert_ptr_eq(ring_alloc(ring, BLOCK), start);
    ring_release(ring, start, BLOCK);
    ring_free(ring);
}
