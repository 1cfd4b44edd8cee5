// SHA-256 of many short messages. Where the processor's vector units can work on several at once, that is
// three or four times as quick as one after another. One thread.
#pragma once

#include "base/sha256.h"

struct hasher;

struct hasher *hasher_new(void);
void hasher_free(struct hasher *hasher); // takes NULL

// Copies the parts. `*digest` is set at some time up to the next hasher_finish, or at once if `hasher` is
// NULL.
void hasher_add(struct hasher *hasher, const str *parts, size_t count, struct digest *digest);
void hasher_finish(struct hasher *hasher);
