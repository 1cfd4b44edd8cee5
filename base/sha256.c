#include "base/sha256.h"

// The EVP interface that replaces these calls allocates for each hash, which doubles the cost of a short one.
#define OPENSSL_SUPPRESS_DEPRECATED
#include <openssl/sha.h>

struct digest sha256_parts(const str *parts, size_t count) {
    SHA256_CTX state;
    struct digest digest;
    SHA256_Init(&state);
    for (size_t i = 0; i < count; i++)
        SHA256_Update(&state, parts[i].ptr, parts[i].len);
    SHA256_Final(digest.bytes, &state);
    return digest;
}
