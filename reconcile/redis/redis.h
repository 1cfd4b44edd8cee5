// One connection to Redis, for one thread. After a failure the next command connects again.
#pragma once

#include "base/settings.h"

#include <hiredis.h>

struct redis;

// Connects at once, so that a wrong address or password is told at the start. The settings must outlive
// it. Callers start each key with `settings->redis_prefix`.
MUST_USE struct redis *redis_open(const struct settings *settings, struct error *error);
void redis_close(struct redis *redis); // takes NULL

const char *redis_name(const struct redis *redis); // its address, without a password

// Replies are the caller's, for freeReplyObject. An error reply gives NULL too. A command that failed
// may have run.
MUST_USE redisReply *redis_call(struct redis *redis, const str *words, size_t count, struct error *error);

// Runs a Lua script by its hash, loading it when needed. The first `key_count` words are keys.
MUST_USE redisReply *redis_script(struct redis *redis, str source, size_t key_count, const str *words,
                                  size_t count, struct error *error);

// A reply's text; empty for nil, a number or an array.
static inline str redis_text(const redisReply *reply) {
    return (str){reply->str, reply->str ? (size_t)reply->len : 0};
}
