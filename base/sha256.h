// SHA-256, without allocation.
#pragma once

#include "base/str.h"

enum { SHA256_SIZE = 32 };

struct digest {
    uint8_t bytes[SHA256_SIZE];
};

// The hash of the parts one after another.
struct digest sha256_parts(const str *parts, size_t count);

static inline struct digest sha256(str bytes) {
    return sha256_parts(&bytes, 1);
}

static inline str digest_str(const struct digest *digest) {
    return (str){(const char *)digest->bytes, SHA256_SIZE};
}

static inline bool digest_eq(const struct digest *a, const struct digest *b) {
    return memcmp(a->bytes, b->bytes, SHA256_SIZE) == 0;
}
