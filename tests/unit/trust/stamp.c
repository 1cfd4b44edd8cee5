#include "reconcile/trust/stamp.h"
#include "base/clock.h"
#include "base/hex.h"
#include "support/test.h"

#include <openssl/hmac.h>
#include <sys/stat.h>

#define SECRET_A "000102030405060708090a0b0c0d0e0f101112131415161718191a1b1c1d1e1f"
#define SECRET_B "ff0102030405060708090a0b0c0d0e0f101112131415161718191a1b1c1d1eff"
#define NOW_MS INT64_C(1767607200000)
#define RECORD STR("{\"agent\":\"billing\"}")

static struct stamp_keys *load_path(const char *path) {
    struct error error;
    struct stamp_keys *keys = stamp_keys_load(path, &error);
    ck_assert_msg(keys, "%s", error.message);
    return keys;
}

static struct stamp_keys *load(const char *text) {
    return load_path(test_file("stamp.keys", str_from(text)));
}

static str stamp(const struct stamp_keys *keys, str record) {
    struct buf out = {0};
    stamp_write(keys, record, NOW_MS, &out);
    str header = arena_copy(test_arena(), buf_str(&out));
    buf_free(&out);
    return header;
}

// Empty when the stamp is good.
static str fault(const struct stamp_keys *keys, str record, str header, int64_t now_ms) {
    struct error error = {""};
    ck_assert(stamp_verify(keys, record, header, now_ms, HOUR_MS, &error) == !error.message[0]);
    return arena_copy(test_arena(), str_from(error.message));
}

TEST(a_stamp_is_the_standard_hmac_of_its_prefix_and_the_record) {
    struct stamp_keys *keys = load("# ours\r\nk1\t" SECRET_A "  # since January\r\n");
    str prefix = STR("v1:k1:1767607200000:"), message = ARENA_CONCAT(test_arena(), prefix, RECORD);
    unsigned char secret[32], mac[32];
    ck_assert(hex_parse(STR(SECRET_A), secret, sizeof secret));
    HMAC(EVP_sha256(), secret, sizeof secret, (const unsigned char *)message.ptr, message.len, mac, NULL);
    str want = ARENA_CONCAT(test_arena(), prefix, hex_text(test_arena(), (str){(char *)mac, sizeof mac}));
    assert_str(stamp(keys, RECORD), want.ptr);
    assert_str(fault(keys, RECORD, want, NOW_MS), "");
    stamp_keys_free(keys);
}

TEST(changing_any_byte_of_the_record_or_the_header_breaks_a_stamp) {
    struct stamp_keys *keys = load("k0 " SECRET_A "\nk1 " SECRET_A);
    str header = stamp(keys, RECORD);
    char *both = arena_cstr(test_arena(), ARENA_CONCAT(test_arena(), header, RECORD));
    for (size_t i = 0; i < header.len + RECORD.len; i++) {
        both[i] ^= 1;
        ck_assert(fault(keys, (str){both + header.len, RECORD.len}, (str){both, header.len}, NOW_MS).len);
        both[i] ^= 1;
    }
    for (size_t len = 0; len < header.len; len++)
        assert_str_has(fault(keys, RECORD, str_slice(header, 0, len), NOW_MS), "malformed");
    stamp_keys_free(keys);
}

TEST(a_stamp_is_good_from_just_before_its_time_to_the_end_of_its_lifetime) {
    struct stamp_keys *keys = stamp_keys_generate();
    str header = stamp(keys, RECORD);
    assert_str(fault(keys, RECORD, header, NOW_MS + HOUR_MS), "");
    assert_str_has(fault(keys, RECORD, header, NOW_MS + HOUR_MS + 1), "expired");
    assert_str(fault(keys, RECORD, header, NOW_MS - STAMP_SKEW_MS), "");
    assert_str_has(fault(keys, RECORD, header, NOW_MS - STAMP_SKEW_MS - 1), "future");
    assert_str_has(fault(NULL, RECORD, header, NOW_MS), "unknown key");
    stamp_keys_free(keys);
}

TEST(after_a_rotation_the_new_key_stamps_and_the_old_one_is_still_good) {
    const char *path = test_file("stamp.keys", STR("old " SECRET_A "\n"));
    ck_assert(chmod(path, 0640) == 0);
    struct stamp_keys *before = load_path(path);
    struct buf id = {0};
    struct error error;
    ck_assert(stamp_keys_add(path, &id, &error));
    struct stamp_keys *after = load_path(path);
    assert_str_has(stamp(after, RECORD), buf_cstr(&id));
    assert_str(fault(after, RECORD, stamp(before, RECORD), NOW_MS), "");
    assert_str_has(fault(before, RECORD, stamp(after, RECORD), NOW_MS), "unknown key");
    struct stat status;
    ck_assert(stat(path, &status) == 0 && (status.st_mode & 0777) == 0640);
    stamp_keys_free(before);
    stamp_keys_free(after);
    buf_free(&id);
}

static const struct {
    const char *text, *error;
} bad_files[] = {
    {"# nothing\n", "holds no stamp key"},
    {SECRET_A "\n", ":1: expected an id"},
    {"a:b " SECRET_A, ":1: expected an id"},
    {"\nk1 0001020304", ":2: a secret is 32 to 64 bytes"},
    {"k1 " SECRET_A "0", "a secret is 32 to 64 bytes"},
    {"k1 " SECRET_A SECRET_A "00", "a secret is 32 to 64 bytes"},
    {"k1 " SECRET_A "\nk1 " SECRET_B, ":2: an earlier key has the same id"},
};

TEST_LOOP(a_bad_key_file_is_refused_without_quoting_a_secret, COUNT_OF(bad_files)) {
    const char *path = test_file("stamp.keys", str_from(bad_files[_i].text));
    struct error error;
    ck_assert(!stamp_keys_load(path, &error));
    assert_has(error.message, bad_files[_i].error);
    ck_assert(!strstr(error.message, "0102030"));
    ck_assert(!stamp_keys_add(path, NULL, &error));
}
