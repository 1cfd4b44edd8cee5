#include "reconcile/cache/redis.h"

#include "base/embed.h"
#include "reconcile/redis/redis.h"

#include <inttypes.h>
#include <pthread.h>
#include <stdlib.h>

EMBEDDED(cache_add_lua);

struct redis_cache {
    struct cache cache;
    pthread_mutex_t lock;
    struct redis *redis;
    str prefix;
};

static str key_of(const struct redis_cache *shared, const struct cache_entry *entry, struct arena *arena) {
    return ARENA_CONCAT(arena, shared->prefix, STR("cache:1:"), digest_str(&entry->key));
}

// Gives each entry the value that the reply has for it, if any, and frees the reply.
static bool take_values(redisReply *reply, struct cache_entry **entries, size_t count, struct arena *arena,
                        struct error *error) {
    if (!reply)
        return false;
    bool fits = reply->type == REDIS_REPLY_ARRAY && reply->elements == count;
    for (size_t i = 0; fits && i < count; i++)
        if (reply->element[i]->type == REDIS_REPLY_STRING)
            entries[i]->value = arena_copy(arena, redis_text(reply->element[i]));
    freeReplyObject(reply);
    return fits || error_set(error, "Redis gave a reply of the wrong shape");
}

static bool shared_get(struct cache *cache, struct cache_entry *entries, size_t count, struct arena *arena,
                       struct error *error) {
    struct redis_cache *shared = (struct redis_cache *)cache;
    struct cache_entry **sought = ARENA_ARRAY(arena, struct cache_entry *, count);
    str *words = ARENA_ARRAY(arena, str, 1 + count);
    if (!count)
        return true;
    words[0] = STR("MGET");
    for (size_t i = 0; i < count; i++) {
        entries[i].value = (str){0};
        sought[i] = &entries[i];
        words[1 + i] = key_of(shared, &entries[i], arena);
    }
    pthread_mutex_lock(&shared->lock);
    redisReply *reply = redis_call(shared->redis, words, 1 + count, error);
    pthread_mutex_unlock(&shared->lock);
    return take_values(reply, sought, count, arena, error);
}

static bool shared_add(struct cache *cache, struct cache_entry *entries, size_t count, int64_t lifetime_ms,
                       struct arena *arena, struct error *error) {
    struct redis_cache *shared = (struct redis_cache *)cache;
    struct cache_entry **stored = ARENA_ARRAY(arena, struct cache_entry *, count);
    size_t stored_count = 0;
    for (size_t i = 0; i < count; i++)
        if (entries[i].value.len)
            stored[stored_count++] = &entries[i];
    if (!stored_count)
        return true;
    str *words = ARENA_ARRAY(arena, str, 2 * stored_count + 1);
    for (size_t i = 0; i < stored_count; i++) {
        words[i] = key_of(shared, stored[i], arena);
        words[stored_count + i] = stored[i]->value;
    }
    words[2 * stored_count] = arena_printf(arena, "%" PRId64, lifetime_ms);
    pthread_mutex_lock(&shared->lock);
    redisReply *reply =
        redis_script(shared->redis, embedded_cache_add_lua, stored_count, words, 2 * stored_count + 1, error);
    pthread_mutex_unlock(&shared->lock);
    return take_values(reply, stored, stored_count, arena, error);
}

static void shared_close(struct cache *cache) {
    struct redis_cache *shared = (struct redis_cache *)cache;
    redis_close(shared->redis);
    pthread_mutex_destroy(&shared->lock);
    free(shared);
}

struct cache *cache_redis_open(const struct settings *settings, struct error *error) {
    struct redis *redis = redis_open(settings, error);
    if (!redis)
        return NULL;
    struct redis_cache *shared = MEMORY_NEW(struct redis_cache);
    shared->cache = (struct cache){shared_get, shared_add, shared_close};
    shared->redis = redis;
    shared->prefix = str_from(settings->redis_prefix);
    pthread_mutex_init(&shared->lock, NULL);
    return &shared->cache;
}
