// Ed25519 keys, kept as PEM files. Threads may share a loaded key or keyring.
#pragma once

#include "schemas/action.h"

struct signing_key;
struct keyring;

struct signing_key *signing_key_generate(void);
MUST_USE struct signing_key *signing_key_load(const char *path, struct error *error);
// Writes PATH with mode 0600, and PATH.pub. It overwrites neither.
MUST_USE bool signing_key_save(const struct signing_key *key, const char *path, struct error *error);
void signing_key_free(struct signing_key *key); // takes NULL

// The first KEY_ID_SIZE bytes of the SHA-256 of the raw public key. It lasts as long as the key.
str signing_key_id(const struct signing_key *key);

struct signature signing_key_sign(const struct signing_key *key, str message);

// The public keys in these files, one or more in each. With no paths it is empty and believes nobody.
MUST_USE struct keyring *keyring_load(struct str_list paths, struct error *error);
void keyring_add(struct keyring *keyring, const struct signing_key *key); // its public half
void keyring_free(struct keyring *keyring);                               // takes NULL

bool keyring_knows(const struct keyring *keyring, const struct signature *signature); // its key

// The error tells an unknown key from a bad signature. A NULL keyring knows no key.
MUST_USE bool keyring_verify(const struct keyring *keyring, str message, const struct signature *signature,
                             struct error *error);
