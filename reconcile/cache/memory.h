// The cache of one process.
#pragma once

#include "solver/remote/cache.h"

enum { CACHE_MEMORY_DEFAULT_BYTES = 16 << 20 };

// Past `max_bytes` the oldest entries go.
struct cache *cache_memory_new(size_t max_bytes);
