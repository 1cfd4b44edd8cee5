#include "support/samples.h"
#include "support/test.h"

#include <sys/stat.h>
#include <unistd.h>

static const char *unused_path(const char *name) {
    const char *path = test_file(name, STR(""));
    unlink(path);
    return path;
}

static str public_path(const char *path) {
    return arena_printf(test_arena(), "%s.pub", path);
}

TEST(a_saved_key_is_private_and_verifies_through_its_public_half) {
    struct error error;
    struct stat status;
    const char *path = unused_path("key");
    struct signing_key *made = signing_key_generate(), *other = signing_key_generate();
    ck_assert(signing_key_save(made, path, &error));
    ck_assert(stat(path, &status) == 0 && (status.st_mode & 0777) == 0600);
    ck_assert(!signing_key_save(other, path, &error));
    assert_has(error.message, "never overwritten");

    struct signing_key *loaded = signing_key_load(path, &error);
    struct keyring *keys = keyring_load((struct str_list){(str[]){public_path(path)}, 1}, &error);
    struct signature ours = signing_key_sign(loaded, STR("message")),
                     theirs = signing_key_sign(other, STR("message"));
    ck_assert(keyring_verify(keys, STR("message"), &ours, &error));
    ck_assert(!keyring_verify(keys, STR("massage"), &ours, &error));
    assert_has(error.message, "bad signature");
    ck_assert(!keyring_verify(keys, STR("message"), &theirs, &error));
    assert_has(error.message, "unknown key");
    ck_assert(!keyring_verify(NULL, STR("message"), &ours, &error));
    keyring_free(keys);
    signing_key_free(made);
    signing_key_free(loaded);
    signing_key_free(other);
}

TEST(the_wrong_half_of_a_key_is_named) {
    struct error error;
    const char *path = unused_path("key");
    struct signing_key *key = signing_key_generate();
    ck_assert(signing_key_save(key, path, &error));
    ck_assert_ptr_null(signing_key_load(public_path(path).ptr, &error));
    assert_has(error.message, "holds a public key");
    ck_assert_ptr_null(keyring_load((struct str_list){(str[]){str_from(path)}, 1}, &error));
    assert_has(error.message, "holds a private key");
    ck_assert_ptr_null(
        keyring_load((struct str_list){(str[]){str_from(test_file("text", STR("hello")))}, 1}, &error));
    assert_has(error.message, "holds no public key");
    signing_key_free(key);
}

TEST(no_private_key_is_left_when_its_public_half_cannot_be_written) {
    struct error error;
    const char *path = unused_path("key");
    struct signing_key *key = signing_key_generate();
    test_file("key.pub", STR("someone's"));
    ck_assert(!signing_key_save(key, path, &error));
    ck_assert_int_ne(access(path, F_OK), 0);
    signing_key_free(key);
}
