// Ed25519 keys in the PEM files of RFC 8410: PKCS #8 for a private key, SubjectPublicKeyInfo for a public.
#pragma once

#include "base/arena.h"
#include "base/error.h"

// A public key, or a private key's seed.
struct raw_key {
    uint8_t bytes[32];
};

MUST_USE bool pem_read_private(const char *path, struct raw_key *seed, struct error *error);

// Every key in the file; at least one.
MUST_USE bool pem_read_public(const char *path, struct arena *arena, struct raw_key **keys, size_t *count,
                              struct error *error);

// Makes a new file; only its owner can read a private one.
MUST_USE bool pem_write(const char *path, const struct raw_key *key, bool private, struct error *error);
