#include "reconcile/ledger/view.h"

#include "base/map.h"

#include <assert.h>
#include <stdlib.h>

struct view {
    struct ledger *ledger;
    struct arena *arena;
    struct map *by_key;
    struct ledger_entry **entries; // in the order wanted; the first `loaded` have been read
    size_t count, loaded;
};

struct view *view_new(struct ledger *ledger) {
    struct view *view = MEMORY_NEW(struct view);
    *view = (struct view){.ledger = ledger, .arena = arena_new(), .by_key = map_new()};
    return view;
}

void view_free(struct view *view) {
    if (!view)
        return;
    arena_free(view->arena);
    map_free(view->by_key);
    free(view);
}

void view_reset(struct view *view) {
    if (!view->count)
        return;
    map_clear(view->by_key);
    arena_reset(view->arena);
    view->entries = NULL;
    view->count = view->loaded = 0;
}

struct ledger_entry *view_want(struct view *view, str key) {
    struct siphash_wide hash = ledger_hash(key);
    struct ledger_entry *entry = map_get_hashed(view->by_key, key, hash.low);
    if (!entry) {
        entry = arena_alloc(view->arena, sizeof *entry);
        *entry = (struct ledger_entry){.key = arena_copy(view->arena, key), .hash = hash};
        *ARENA_PUSH(view->arena, view->entries, view->count) = entry;
        map_put_hashed(view->by_key, entry->key, hash.low, entry);
    }
    return entry;
}

bool view_load(struct view *view, struct error *error) {
    size_t unread = view->count - view->loaded;
    if (unread && !view->ledger->read(view->ledger, view->entries + view->loaded, unread, view->arena, error))
        return false;
    view->loaded = view->count;
    return true;
}

void view_set(struct view *view, struct ledger_entry *entry, str value, int64_t expires_ms) {
    assert(value.len && view->loaded == view->count);
    // A busy total is set many times in a batch, mostly to a value of the same size.
    if (entry->changed && value.len <= entry->after.len)
        entry->after = (str){memmove((char *)entry->after.ptr, value.ptr, value.len), value.len};
    else
        entry->after = arena_copy(view->arena, value);
    if (!entry->changed || expires_ms > entry->expires_ms)
        entry->expires_ms = expires_ms;
    entry->changed = true;
}

struct ledger_changes view_changes(const struct view *view, int64_t time_ms) {
    return (struct ledger_changes){view->entries, view->loaded, time_ms};
}
