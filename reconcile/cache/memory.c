#include "reconcile/cache/memory.h"

#include "base/clock.h"
#include "base/map.h"

#include <pthread.h>
#include <stdlib.h>
#include <sys/queue.h>

struct item {
    struct digest key;
    int64_t expires_ms;
    TAILQ_ENTRY(item) link;
    size_t len;
    char bytes[];
};

struct memory_cache {
    struct cache cache;
    pthread_mutex_t lock;
    struct map *items;
    TAILQ_HEAD(, item) by_age;
    size_t bytes, max_bytes;
};

static void forget(struct memory_cache *memory, struct item *item) {
    map_remove(memory->items, digest_str(&item->key));
    TAILQ_REMOVE(&memory->by_age, item, link);
    memory->bytes -= sizeof *item + item->len;
    free(item);
}

static str recall(struct memory_cache *memory, const struct digest *key, int64_t now_ms,
                  struct arena *arena) {
    struct item *item = map_get(memory->items, digest_str(key));
    if (item && item->expires_ms > now_ms)
        return arena_copy(arena, (str){item->bytes, item->len});
    if (item)
        forget(memory, item);
    return (str){0};
}

static void remember(struct memory_cache *memory, const struct cache_entry *entry, int64_t expires_ms) {
    struct item *item = memory_alloc(sizeof *item + entry->value.len);
    *item = (struct item){.key = entry->key, .expires_ms = expires_ms, .len = entry->value.len};
    memcpy(item->bytes, entry->value.ptr, item->len);
    map_put(memory->items, digest_str(&item->key), item);
    TAILQ_INSERT_TAIL(&memory->by_age, item, link);
    memory->bytes += sizeof *item + item->len;
}

static void shrink_to(struct memory_cache *memory, size_t bytes) {
    for (struct item *item = TAILQ_FIRST(&memory->by_age), *next; item && memory->bytes > bytes;
         item = next) {
        next = TAILQ_NEXT(item, link);
        forget(memory, item);
    }
}

static bool memory_get(struct cache *cache, struct cache_entry *entries, size_t count, struct arena *arena,
                       struct error *error) {
    (void)error;
    struct memory_cache *memory = (struct memory_cache *)cache;
    int64_t now_ms = clock_monotonic_ms();
    pthread_mutex_lock(&memory->lock);
    for (size_t i = 0; i < count; i++)
        entries[i].value = recall(memory, &entries[i].key, now_ms, arena);
    pthread_mutex_unlock(&memory->lock);
    return true;
}

static bool memory_add(struct cache *cache, struct cache_entry *entries, size_t count, int64_t lifetime_ms,
                       struct arena *arena, struct error *error) {
    (void)error;
    struct memory_cache *memory = (struct memory_cache *)cache;
    int64_t now_ms = clock_monotonic_ms();
    pthread_mutex_lock(&memory->lock);
    for (size_t i = 0; i < count; i++) {
        if (!entries[i].value.len)
            continue;
        str first = recall(memory, &entries[i].key, now_ms, arena);
        if (first.len)
            entries[i].value = first;
        else
            remember(memory, &entries[i], now_ms + lifetime_ms);
    }
    shrink_to(memory, memory->max_bytes);
    pthread_mutex_unlock(&memory->lock);
    return true;
}

static void memory_close(struct cache *cache) {
    struct memory_cache *memory = (struct memory_cache *)cache;
    shrink_to(memory, 0);
    map_free(memory->items);
    pthread_mutex_destroy(&memory->lock);
    free(memory);
}

struct cache *cache_memory_new(size_t max_bytes) {
    struct memory_cache *memory = MEMORY_NEW(struct memory_cache);
    memory->cache = (struct cache){memory_get, memory_add, memory_close};
    memory->items = map_new();
    memory->max_bytes = max_bytes;
    TAILQ_INIT(&memory->by_age);
    pthread_mutex_init(&memory->lock, NULL);
    return &memory->cache;
}
