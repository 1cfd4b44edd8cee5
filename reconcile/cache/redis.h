// The cache that nodes share. It has a connection of its own.
#pragma once

#include "base/settings.h"
#include "solver/remote/cache.h"

MUST_USE struct cache *cache_redis_open(const struct settings *settings, struct error *error);
