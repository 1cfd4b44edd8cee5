#include "base/buf.h"
#include "base/cursor.h"
#include "base/map.h"
#include "support/test.h"

TEST(a_map_agrees_with_an_array_through_puts_and_removals) {
    enum { KEYS = 500 };
    struct map *map = map_new();
    str keys[KEYS];
    void *want[KEYS] = {0};
    uint64_t seed = 4;
    for (int i = 0; i < KEYS; i++)
        keys[i] = arena_printf(test_arena(), "key %d", i);
    for (int step = 0; step < 20000; step++) {
        size_t at = test_random(&seed) % KEYS;
        ck_assert_ptr_eq(map_get(map, keys[at]), want[at]);
        want[at] = test_random(&seed) % 2 ? &keys[at] : NULL;
        if (want[at])
            map_put(map, keys[at], want[at]);
        else
            map_remove(map, keys[at]);
    }
    map_clear(map);
    ck_assert_uint_eq(map_count(map), 0);
    map_free(map);
}

TEST(a_pushed_array_keeps_its_elements) {
    int *items = NULL;
    size_t count = 0;
    for (int i = 0; i < 50000; i++)
        *ARENA_PUSH(test_arena(), items, count) = i;
    for (int i = 0; i < 50000; i += 499)
        ck_assert_int_eq(items[i], i);
}

TEST(the_cursor_reads_what_was_written_and_no_further) {
    struct buf out = {0};
    buf_add_long(&out, INT64_MIN);
    buf_add_sized(&out, STR("abc"));
    buf_add_long(&out, 1000);
    struct cursor cursor = {buf_str(&out)};
    int64_t value;
    str text;
    ck_assert(cursor_long(&cursor, &value) && value == INT64_MIN);
    ck_assert(cursor_sized(&cursor, &text) && str_is(text, "abc"));
    ck_assert(!cursor_sized(&cursor, &text));
    ck_assert_uint_eq(cursor.rest.len, 2);
    buf_free(&out);
}

TEST(a_star_matches_any_run) {
    ck_assert(str_glob(STR("get_*"), STR("get_")));
    ck_assert(str_glob(STR("*a*b"), STR("xaabab")));
    ck_assert(!str_glob(STR("get_*"), STR("forget_it")));
    ck_assert(!str_glob(STR("*a"), STR("ab")));
    ck_assert_uint_eq(str_distance(STR("Ammount"), STR("amonut")), 2);
}
