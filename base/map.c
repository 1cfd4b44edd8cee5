#include "base/map.h"

#include "base/siphash.h"

#include <stdlib.h>

enum { FIRST_CAPACITY = 16 };

#define USED (UINT64_C(1) << 63)

struct slot {
    uint64_t hash; // 0 marks a free slot
    str key;
    void *value;
};

// Open addressing with linear probing, at most three quarters full.
struct map {
    struct slot *slots;
    size_t mask, count;
    struct siphash_key secret;
};

struct map *map_new(void) {
    struct map *map = MEMORY_NEW(struct map);
    map->slots = memory_zalloc(FIRST_CAPACITY, sizeof *map->slots);
    map->mask = FIRST_CAPACITY - 1;
    map->secret = siphash_random_key();
    return map;
}

void map_free(struct map *map) {
    if (!map)
        return;
    free(map->slots);
    free(map);
}

void map_clear(struct map *map) {
    // A table far larger than its last use shrinks, so that clearing costs about what filling did.
    if (map->mask >= FIRST_CAPACITY && map->count < map->mask / 16) {
        map->mask /= 2;
        map->slots = memory_resize(map->slots, map->mask + 1, sizeof *map->slots);
    }
    memset(map->slots, 0, (map->mask + 1) * sizeof *map->slots);
    map->count = 0;
}

size_t map_count(const struct map *map) {
    return map->count;
}

static uint64_t hash_of(const struct map *map, str key) {
    return siphash(&map->secret, key) | USED;
}

// The key's slot, or the free one where it belongs.
static struct slot *probe(const struct map *map, uint64_t hash, str key) {
    for (size_t at = hash & map->mask;; at = (at + 1) & map->mask) {
        struct slot *slot = &map->slots[at];
        if (!slot->hash || (slot->hash == hash && str_eq(slot->key, key)))
            return slot;
    }
}

static void grow(struct map *map) {
    struct slot *old = map->slots;
    size_t old_capacity = map->mask + 1;
    map->slots = memory_zalloc_table(2 * old_capacity, sizeof *map->slots);
    map->mask = 2 * old_capacity - 1;
    for (size_t i = 0; i < old_capacity; i++)
        if (old[i].hash)
            *probe(map, old[i].hash, old[i].key) = old[i];
    free(old);
}

void *map_get_hashed(const struct map *map, str key, uint64_t hash) {
    return probe(map, hash | USED, key)->value;
}

void *map_get(const struct map *map, str key) {
    return map_get_hashed(map, key, hash_of(map, key));
}

static struct slot *claim(struct map *map, str key, uint64_t hash) {
    if (map->count >= map->mask / 4 * 3)
        grow(map);
    struct slot *slot = probe(map, hash, key);
    if (!slot->hash) {
        *slot = (struct slot){hash, key, NULL};
        map->count++;
    }
    return slot;
}

void **map_slot(struct map *map, str key) {
    return &claim(map, key, hash_of(map, key))->value;
}

void map_put_hashed(struct map *map, str key, uint64_t hash, void *value) {
    *claim(map, key, hash | USED) = (struct slot){hash | USED, key, value};
}

void map_put(struct map *map, str key, void *value) {
    map_put_hashed(map, key, hash_of(map, key), value);
}

void *map_remove(struct map *map, str key) {
    struct slot *slot = probe(map, hash_of(map, key), key);
    if (!slot->hash)
        return NULL;
    void *value = slot->value;
    // Later entries of the same run move up, so that no probe meets a gap before its key.
    size_t gap = (size_t)(slot - map->slots);
    for (size_t at = (gap + 1) & map->mask; map->slots[at].hash; at = (at + 1) & map->mask) {
        if (((at - map->slots[at].hash) & map->mask) >= ((at - gap) & map->mask)) {
            map->slots[gap] = map->slots[at];
            gap = at;
        }
    }
    map->slots[gap] = (struct slot){0};
    map->count--;
    return value;
}

bool map_next(const struct map *map, size_t *position, str *key, void **value) {
    while (*position <= map->mask) {
        const struct slot *slot = &map->slots[(*position)++];
        if (slot->hash) {
            *key = slot->key;
            *value = slot->value;
            return true;
        }
    }
    return false;
}
