// One connection to Redis, for one thread. After a failure the next command connects again.
#pragma once

#include "base/settings.h"

#include <hiredis.h>

struct redis;

// Connects at once, so that a wrong address or password is told at the start.
MUST_USE struct redis *redis_open(const struct settings *settings, struct error *error);
void redis_close(struct redis *redis); // takes NULL

// Replies are the caller's, for freeReplyObject. An error reply gives NULL too. A command that failed
// may have run.
MUST_USE redisReply *redis_call(struct redis *redis, const str *words, size_t count, struct error *error);

// Runs a Lua script by its hash, loading it when needed. The first `key_count` words are keys.
MUST_USE redisReply *redis_script(struct redis *redis, str source, size_t key_count, const str *words,
                                  size_t count, struct error *error);
