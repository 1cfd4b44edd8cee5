#include "reconcile/redis/store.h"

#include "base/clock.h"
#include "base/embed.h"

#include <stdlib.h>

EMBEDDED(ledger_shared_lua);
EMBEDDED(ledger_store_lua);

// Keys outlive their use by this much, so that a node whose clock is behind still finds them.
enum { CLOCK_SLACK_MS = 5 * MINUTE_MS };

void store_begin(struct store *store) {
    arena_reset(store->arena);
    store->word_count = store->key_count = 0;
}

void store_word(struct store *store, str word) {
    if (store->word_count == store->word_capacity) {
        store->word_capacity = 2 * store->word_capacity + 16;
        store->words = memory_resize(store->words, store->word_capacity, sizeof *store->words);
    }
    store->words[store->word_count++] = word;
}

void store_key(struct store *store, str key) {
    store_word(store, key);
    store->key_count++;
}

void store_number(struct store *store, int64_t number) {
    store->digits.len = 0;
    buf_add_int(&store->digits, number);
    store_word(store, arena_copy(store->arena, buf_str(&store->digits)));
}

static void add_entry_key(struct store *store, const struct ledger_entry *entry) {
    store_key(store, ARENA_CONCAT(store->arena, buf_str(&store->prefix), entry->key));
}

static bool read_entries(struct ledger *ledger, struct ledger_entry **entries, size_t count,
                         struct arena *arena, struct error *error) {
    struct store *store = (struct store *)ledger;
    if (!count)
        return true;
    store_begin(store);
    store_word(store, STR("MGET"));
    for (size_t i = 0; i < count; i++)
        add_entry_key(store, entries[i]);
    redisReply *reply = redis_call(store->redis, store->words, store->word_count, error);
    if (!reply)
        return false;
    bool ok = reply->elements == count || error_set(error, "Redis gave too few values");
    for (size_t i = 0; ok && i < count; i++) {
        str value = redis_text(reply->element[i]);
        entries[i]->before = value.len ? arena_copy(arena, value) : value;
    }
    freeReplyObject(reply);
    return ok;
}

bool store_open(struct store *store, const struct settings *settings, struct error *error) {
    *store = (struct store){.ledger = {read_entries}, .arena = arena_new()};
    store->redis = redis_open(settings, error);
    return store->redis != NULL;
}

void store_close(struct store *store) {
    redis_close(store->redis);
    buf_free(&store->prefix);
    buf_free(&store->script);
    buf_free(&store->digits);
    arena_free(store->arena);
    free(store->words);
}

// Entries go in this order, so that those that were there, and those to write, each form one run.
enum group { ABSENT_KEPT, ABSENT_WRITTEN, PRESENT_WRITTEN, PRESENT_KEPT, GROUP_COUNT };

static enum group group_of(const struct ledger_entry *entry) {
    if (entry->before.len)
        return entry->changed ? PRESENT_WRITTEN : PRESENT_KEPT;
    return entry->changed ? ABSENT_WRITTEN : ABSENT_KEPT;
}

void store_changes(struct store *store, const struct ledger_changes *changes, int64_t min_lifetime_ms) {
    const struct ledger_entry **sorted =
        ARENA_ARRAY(store->arena, const struct ledger_entry *, changes->count);
    size_t starts[GROUP_COUNT], count = 0, first_key = store->key_count + 1;
    for (enum group group = 0; group < GROUP_COUNT; group++) {
        starts[group] = count;
        for (size_t i = 0; i < changes->count; i++)
            if (group_of(changes->entries[i]) == group)
                sorted[count++] = changes->entries[i];
    }
    for (size_t i = 0; i < count; i++)
        add_entry_key(store, sorted[i]);
    for (enum group group = 0; group < GROUP_COUNT; group++)
        store_number(store, (int64_t)(first_key + starts[group]));
    for (size_t i = starts[PRESENT_WRITTEN]; i < count; i++)
        store_word(store, sorted[i]->before);
    for (size_t i = starts[ABSENT_WRITTEN]; i < starts[PRESENT_KEPT]; i++) {
        int64_t lifetime_ms = sorted[i]->expires_ms - changes->time_ms;
        store_word(store, sorted[i]->after);
        store_number(store, (lifetime_ms > min_lifetime_ms ? lifetime_ms : min_lifetime_ms) + CLOCK_SLACK_MS);
    }
}

redisReply *store_run(struct store *store, str script, struct error *error) {
    store->script.len = 0;
    buf_add(&store->script, embedded_ledger_shared_lua);
    buf_add(&store->script, script);
    return redis_script(store->redis, buf_str(&store->script), store->key_count, store->words,
                        store->word_count, error);
}

bool store_run_checked(struct store *store, str script, bool *conflict, struct error *error) {
    redisReply *reply = store_run(store, script, error);
    if (!reply)
        return false;
    str answer = redis_text(reply);
    if (conflict)
        *conflict = str_is(answer, "conflict");
    bool ok = str_is(answer, "ok") || (conflict && *conflict) ||
              error_set(error, "Redis at %s: %.*s", redis_name(store->redis), STR_ARG(answer));
    freeReplyObject(reply);
    return ok;
}

bool store_commit(struct store *store, const struct ledger_changes *changes, bool *conflict,
                  struct error *error) {
    store_begin(store);
    store_changes(store, changes, 0);
    return store_run_checked(store, embedded_ledger_store_lua, conflict, error);
}
