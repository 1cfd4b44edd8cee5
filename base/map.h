// A hash table from byte strings to pointers, keyed at random so that input cannot force collisions.
// It does not copy keys: they must outlive their entries. Threads may share one that nobody changes.
#pragma once

#include "base/memory.h"
#include "base/str.h"

struct map;

ALLOCATOR struct map *map_new(void);
void map_free(struct map *map); // takes NULL
void map_clear(struct map *map);
size_t map_count(const struct map *map);

void *map_get(const struct map *map, str key); // NULL when absent
void map_put(struct map *map, str key, void *value);
void *map_remove(struct map *map, str key); // returns what was there

// Where the key's value is kept, after adding it with NULL if it is new. Valid until the next change.
void **map_slot(struct map *map, str key);

// For a caller that has a keyed hash of every key already. A map is used in this way or the other, not both.
void *map_get_hashed(const struct map *map, str key, uint64_t hash);
void map_put_hashed(struct map *map, str key, uint64_t hash, void *value);

// Visits each entry once, in no fixed order. Start with `*position` at 0.
bool map_next(const struct map *map, size_t *position, str *key, void **value);
