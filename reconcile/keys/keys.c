#include "reconcile/keys/keys.h"

#include "base/hex.h"
#include "base/random.h"
#include "reconcile/keys/pem.h"

#include <sodium.h>
#include <stdlib.h>
#include <unistd.h>

struct public_key {
    uint8_t id[KEY_ID_SIZE];
    struct raw_key raw;
};

struct signing_key {
    struct public_key public;
    uint8_t secret[crypto_sign_SECRETKEYBYTES]; // the seed, then the public key
};

struct keyring {
    struct public_key *keys;
    size_t count;
};

static struct public_key identify(struct raw_key raw) {
    struct public_key key = {.raw = raw};
    memcpy(key.id, sha256((str){(const char *)raw.bytes, sizeof raw.bytes}).bytes, KEY_ID_SIZE);
    return key;
}

// Wipes the seed.
static struct signing_key *from_seed(struct raw_key *seed) {
    struct signing_key *key = MEMORY_NEW(struct signing_key);
    struct raw_key public;
    crypto_sign_seed_keypair(public.bytes, key->secret, seed->bytes);
    key->public = identify(public);
    sodium_memzero(seed, sizeof *seed);
    return key;
}

struct signing_key *signing_key_generate(void) {
    struct raw_key seed;
    random_fill(seed.bytes, sizeof seed.bytes);
    return from_seed(&seed);
}

struct signing_key *signing_key_load(const char *path, struct error *error) {
    struct raw_key seed;
    return pem_read_private(path, &seed, error) ? from_seed(&seed) : NULL;
}

bool signing_key_save(const struct signing_key *key, const char *path, struct error *error) {
    struct buf public_path = {0};
    struct raw_key seed;
    buf_printf(&public_path, "%s.pub", path);
    crypto_sign_ed25519_sk_to_seed(seed.bytes, key->secret);
    bool saved = pem_write(path, &seed, true, error);
    if (saved && !pem_write(buf_cstr(&public_path), &key->public.raw, false, error)) {
        unlink(path);
        saved = false;
    }
    sodium_memzero(&seed, sizeof seed);
    buf_free(&public_path);
    return saved;
}

void signing_key_free(struct signing_key *key) {
    if (key)
        sodium_memzero(key, sizeof *key);
    free(key);
}

str signing_key_id(const struct signing_key *key) {
    return (str){(const char *)key->public.id, KEY_ID_SIZE};
}

struct signature signing_key_sign(const struct signing_key *key, str message) {
    struct signature signature;
    memcpy(signature.key_id, key->public.id, KEY_ID_SIZE);
    crypto_sign_detached(signature.bytes, NULL, (const uint8_t *)message.ptr, message.len, key->secret);
    return signature;
}

static void add_public(struct keyring *keyring, struct raw_key raw) {
    keyring->keys = memory_resize(keyring->keys, keyring->count + 1, sizeof *keyring->keys);
    keyring->keys[keyring->count++] = identify(raw);
}

struct keyring *keyring_load(struct str_list paths, struct error *error) {
    struct keyring *keyring = MEMORY_NEW(struct keyring);
    struct arena *arena = arena_new();
    for (size_t i = 0; keyring && i < paths.count; i++) {
        struct raw_key *keys;
        size_t count;
        if (pem_read_public(arena_cstr(arena, paths.items[i]), arena, &keys, &count, error)) {
            for (size_t k = 0; k < count; k++)
                add_public(keyring, keys[k]);
        } else {
            keyring_free(keyring);
            keyring = NULL;
        }
    }
    arena_free(arena);
    return keyring;
}

void keyring_add(struct keyring *keyring, const struct signing_key *key) {
    add_public(keyring, key->public.raw);
}

void keyring_free(struct keyring *keyring) {
    if (keyring)
        free(keyring->keys);
    free(keyring);
}

static bool made_by(const struct signature *signature, const struct public_key *key) {
    return memcmp(key->id, signature->key_id, KEY_ID_SIZE) == 0;
}

bool keyring_knows(const struct keyring *keyring, const struct signature *signature) {
    for (size_t i = 0; keyring && i < keyring->count; i++)
        if (made_by(signature, &keyring->keys[i]))
            return true;
    return false;
}

bool keyring_verify(const struct keyring *keyring, str message, const struct signature *signature,
                    struct error *error) {
    for (size_t i = 0; keyring && i < keyring->count; i++)
        if (made_by(signature, &keyring->keys[i]) &&
            crypto_sign_verify_detached(signature->bytes, (const uint8_t *)message.ptr, message.len,
                                        keyring->keys[i].raw.bytes) == 0)
            return true;
    struct buf id = {0};
    hex_write(&id, (str){(const char *)signature->key_id, KEY_ID_SIZE});
    error_format(error,
                 keyring_knows(keyring, signature) ? "bad signature: it is not that of key %s"
                                                   : "signed by an unknown key, %s",
                 buf_cstr(&id));
    buf_free(&id);
    return false;
}
