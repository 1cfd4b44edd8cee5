#include "base/buf.h"
#include "base/cursor.h"
#include "base/hex.h"
#include "base/map.h"
#include "base/siphash.h"
#include "support/test.h"

#include <openssl/evp.h>

TEST(an_integer_is_written_whole_at_each_length) {
    struct buf out = {0};
    for (int64_t power = 1;; power *= 10) {
        const int64_t values[] = {power - 1, power, -power, power > 1 ? INT64_MAX / power : INT64_MIN};
        for (size_t i = 0; i < COUNT_OF(values); i++) {
            out.len = 0;
            buf_add_int(&out, values[i]);
            ck_assert_str_eq(buf_cstr(&out), arena_printf(test_arena(), "%lld", (long long)values[i]).ptr);
        }
        if (power > INT64_MAX / 10)
            break;
    }
    buf_free(&out);
}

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

static void openssl_siphash(const struct siphash_key *key, str bytes, void *hash, size_t size) {
    unsigned compression = 1, finalisation = 3;
    const OSSL_PARAM rounds[] = {OSSL_PARAM_size_t("size", &size), OSSL_PARAM_uint("c-rounds", &compression),
                                 OSSL_PARAM_uint("d-rounds", &finalisation), OSSL_PARAM_END};
    ck_assert_ptr_nonnull(EVP_Q_mac(NULL, "SIPHASH", NULL, NULL, rounds, key, sizeof *key,
                                    (const uint8_t *)bytes.ptr, bytes.len, hash, size, NULL));
}

TEST(siphash_agrees_with_openssl_at_every_length) {
    const struct siphash_key key = {{0x0123456789ABCDEF, 0xFEDCBA9876543210}};
    const str text = STR("\xFF\x80 any bytes, of each length up to five words");
    for (size_t len = 0; len <= text.len; len++) {
        uint64_t narrow;
        struct siphash_wide wide, ours = siphash_wide(&key, str_slice(text, 0, len));
        openssl_siphash(&key, str_slice(text, 0, len), &narrow, sizeof narrow);
        openssl_siphash(&key, str_slice(text, 0, len), &wide, sizeof wide);
        ck_assert(narrow == siphash(&key, str_slice(text, 0, len)) && wide.low == ours.low &&
                  wide.high == ours.high);
    }
}

TEST(every_byte_is_written_as_its_hexadecimal_and_read_back) {
    char bytes[259], back[sizeof bytes];
    struct buf want = {0};
    for (size_t i = 0; i < sizeof bytes; i++) {
        bytes[i] = (char)i;
        buf_printf(&want, "%02x", (uint8_t)i);
    }
    assert_str(hex_text(test_arena(), (str){bytes, sizeof bytes}), buf_cstr(&want));
    ck_assert(hex_parse(buf_str(&want), back, sizeof back) && memcmp(bytes, back, sizeof back) == 0);
    buf_free(&want);
}
