#include "reconcile/keys/pem.h"

#include "base/input.h"

#include <errno.h>
#include <fcntl.h>
#include <openssl/err.h>
#include <openssl/pem.h>
#include <unistd.h>

// Given in place of a callback, so that OpenSSL never asks on the terminal.
static char no_password[] = "";

// Frees `key`.
static bool take_raw(EVP_PKEY *key, bool private, struct raw_key *raw) {
    size_t size = sizeof raw->bytes;
    bool taken = key && EVP_PKEY_get_id(key) == EVP_PKEY_ED25519 &&
                 (private ? EVP_PKEY_get_raw_private_key(key, raw->bytes, &size)
                          : EVP_PKEY_get_raw_public_key(key, raw->bytes, &size)) == 1;
    EVP_PKEY_free(key);
    ERR_clear_error(); // or this thread's next TLS call would report it
    return taken;
}

static bool parse_private(const char *path, str text, struct raw_key *seed, struct error *error) {
    BIO *source = BIO_new_mem_buf(text.ptr, (int)text.len);
    bool read = take_raw(PEM_read_bio_PrivateKey(source, NULL, NULL, no_password), true, seed);
    BIO_free(source);
    if (read)
        return true;
    if (str_contains(text, STR("ENCRYPTED")))
        return error_set(error, "%s is encrypted; give a key without a passphrase", path);
    if (str_contains(text, STR("PUBLIC KEY")))
        return error_set(error, "%s holds a public key; signing needs the private one", path);
    return error_set(error, "%s is not an Ed25519 private key in PEM; `interlock keygen` makes one", path);
}

bool pem_read_private(const char *path, struct raw_key *seed, struct error *error) {
    struct arena *arena = arena_new();
    str text = {0};
    bool read = input_read_text(path, arena, &text, error) && parse_private(path, text, seed, error);
    OPENSSL_cleanse((char *)text.ptr, text.len);
    arena_free(arena);
    return read;
}

bool pem_read_public(const char *path, struct arena *arena, struct raw_key **keys, size_t *count,
                     struct error *error) {
    str text;
    if (!input_read_text(path, arena, &text, error))
        return false;
    if (str_contains(text, STR("PRIVATE KEY")))
        return error_set(error, "%s holds a private key; give its public half, the .pub file", path);
    *keys = NULL;
    *count = 0;
    for (const char *block = text.ptr; (block = strstr(block, "-----BEGIN ")); block++) {
        BIO *source = BIO_new_mem_buf(block, -1);
        bool read = take_raw(PEM_read_bio_PUBKEY(source, NULL, NULL, no_password), false,
                             ARENA_PUSH(arena, *keys, *count));
        BIO_free(source);
        if (!read)
            return error_set(error, "%s: key %zu is not an Ed25519 public key", path, *count);
    }
    return *count || error_set(error, "%s holds no public key in PEM", path);
}

bool pem_write(const char *path, const struct raw_key *key, bool private, struct error *error) {
    int fd = open(path, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, private ? 0600 : 0644);
    if (fd < 0 && errno == EEXIST)
        return error_set(error, "%s already exists, and a key is never overwritten", path);
    if (fd < 0)
        return error_set(error, "cannot create %s: %s", path, strerror(errno));
    EVP_PKEY *full = (private ? EVP_PKEY_new_raw_private_key : EVP_PKEY_new_raw_public_key)(
        EVP_PKEY_ED25519, NULL, key->bytes, sizeof key->bytes);
    BIO *sink = BIO_new_fd(fd, BIO_NOCLOSE);
    bool written = full && sink &&
                   (private ? PEM_write_bio_PrivateKey(sink, full, NULL, NULL, 0, NULL, NULL)
                            : PEM_write_bio_PUBKEY(sink, full)) == 1 &&
                   fsync(fd) == 0;
    if (!written) {
        error_format(error, "cannot write %s: %s", path, strerror(errno));
        unlink(path);
    }
    BIO_free(sink);
    EVP_PKEY_free(full);
    close(fd);
    return written;
}
