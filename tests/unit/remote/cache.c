#include "base/clock.h"
#include "reconcile/cache/memory.h"
#include "support/test.h"

static str add(struct cache *cache, const char *key, const char *value, int64_t lifetime_ms) {
    struct cache_entry entry = {sha256(str_from(key)), str_from(value)};
    struct error error;
    ck_assert(cache->add(cache, &entry, 1, lifetime_ms, test_arena(), &error));
    return entry.value;
}

static str get(struct cache *cache, const char *key) {
    struct cache_entry entry = {.key = sha256(str_from(key))};
    struct error error;
    ck_assert(cache->get(cache, &entry, 1, test_arena(), &error));
    return entry.value;
}

TEST(the_first_value_stays_for_its_lifetime) {
    struct cache *cache = cache_memory_new(CACHE_MEMORY_DEFAULT_BYTES);
    assert_str(add(cache, "long", "first", HOUR_MS), "first");
    assert_str(add(cache, "long", "second", HOUR_MS), "first");
    assert_str(add(cache, "short", "first", 1), "first");
    clock_sleep_ms(3);
    assert_str(get(cache, "short"), "");
    assert_str(add(cache, "short", "second", HOUR_MS), "second");
    assert_str(get(cache, "long"), "first");
    cache_close(cache);
}

TEST(a_full_cache_forgets_its_oldest) {
    struct cache *cache = cache_memory_new(1000);
    for (int i = 0; i < 100; i++)
        add(cache, arena_printf(test_arena(), "%d", i).ptr, "value", HOUR_MS);
    assert_str(get(cache, "0"), "");
    assert_str(get(cache, "99"), "value");
    cache_close(cache);
}
