#include "reconcile/ledger/memory.h"

#include <stdlib.h>

enum { FIRST_CAPACITY = 256, SWEPT_FROM_CAPACITY = 1 << 19, READ_AHEAD = 32 };

// Most items are small, and come from an arena by sizes that are multiples of GRAIN.
enum { GRAIN = 16, GRAIN_COUNTS = 16 };

// A key is kept as its 128-bit keyed hash, half here and half in the slot, so a long one costs no more.
struct item {
    union {
        uint64_t hash;
        struct item *next_spare;
    };
    int64_t expires_ms;
    uint32_t len;
    char value[];
};

struct slot {
    uint64_t hash;
    struct item *item; // NULL marks a free slot
};

struct memory_ledger {
    struct ledger ledger;
    struct slot *slots;
    size_t mask, count;
    int64_t earliest_ms; // among the changes since the table was last rebuilt
    int64_t forgot_until_ms;
    struct arena *arena;
    struct item *spare[GRAIN_COUNTS];
    size_t large_count;
};

static size_t grains_for(size_t len) {
    return (offsetof(struct item, value) + len + GRAIN - 1) / GRAIN;
}

static struct item *item_new(struct memory_ledger *memory, size_t len) {
    size_t grains = grains_for(len);
    if (grains >= GRAIN_COUNTS) {
        memory->large_count++;
        return memory_alloc(grains * GRAIN);
    }
    struct item *item = memory->spare[grains];
    if (!item)
        return arena_alloc(memory->arena, grains * GRAIN);
    memory->spare[grains] = item->next_spare;
    return item;
}

static void item_free(struct memory_ledger *memory, struct item *item) {
    size_t grains = grains_for(item->len);
    if (grains >= GRAIN_COUNTS) {
        memory->large_count--;
        free(item);
        return;
    }
    item->next_spare = memory->spare[grains];
    memory->spare[grains] = item;
}

static struct siphash_wide hash_of(const struct ledger_entry *entry) {
    return entry->hash.low ? entry->hash : ledger_hash(entry->key);
}

static struct slot *probe(const struct memory_ledger *memory, struct siphash_wide hash) {
    for (size_t at = hash.low & memory->mask;; at = (at + 1) & memory->mask) {
        struct slot *slot = &memory->slots[at];
        if (!slot->item || (slot->hash == hash.low && slot->item->hash == hash.high))
            return slot;
    }
}

static bool read_entries(struct ledger *ledger, struct ledger_entry **entries, size_t count,
                         struct arena *arena, struct error *error) {
    (void)error;
    const struct memory_ledger *memory = (const struct memory_ledger *)ledger;
    for (size_t first = 0; first < count; first += READ_AHEAD) {
        struct siphash_wide hashes[READ_AHEAD];
        size_t run = count - first < READ_AHEAD ? count - first : READ_AHEAD;
        for (size_t i = 0; i < run; i++) {
            hashes[i] = hash_of(entries[first + i]);
            __builtin_prefetch(&memory->slots[hashes[i].low & memory->mask]);
        }
        for (size_t i = 0; i < run; i++) {
            const struct item *item = probe(memory, hashes[i])->item;
            entries[first + i]->before = item ? arena_copy(arena, (str){item->value, item->len}) : (str){0};
        }
    }
    return true;
}

struct ledger *memory_ledger_new(void) {
    struct memory_ledger *memory = MEMORY_NEW(struct memory_ledger);
    memory->ledger.read = read_entries;
    memory->slots = memory_zalloc(FIRST_CAPACITY, sizeof *memory->slots);
    memory->mask = FIRST_CAPACITY - 1;
    memory->earliest_ms = INT64_MAX;
    memory->arena = arena_new();
    return &memory->ledger;
}

void memory_ledger_free(struct ledger *ledger) {
    struct memory_ledger *memory = (struct memory_ledger *)ledger;
    if (!memory)
        return;
    for (size_t i = 0; memory->large_count; i++)
        if (memory->slots[i].item)
            item_free(memory, memory->slots[i].item);
    arena_free(memory->arena);
    free(memory->slots);
    free(memory);
}

// Leaves gaps in the runs of slots, so the table must be rebuilt after it.
static void drop_expired(struct memory_ledger *memory) {
    for (size_t i = 0; i <= memory->mask; i++) {
        struct item *item = memory->slots[i].item;
        if (!item || item->expires_ms > memory->earliest_ms)
            continue;
        if (item->expires_ms > memory->forgot_until_ms)
            memory->forgot_until_ms = item->expires_ms;
        item_free(memory, item);
        memory->slots[i].item = NULL;
        memory->count--;
    }
}

static void make_room(struct memory_ledger *memory) {
    size_t old_capacity = memory->mask + 1;
    if (old_capacity >= SWEPT_FROM_CAPACITY)
        drop_expired(memory);
    struct slot *old = memory->slots;
    size_t capacity = memory->count > old_capacity / 2 ? 2 * old_capacity : old_capacity;
    memory->slots = memory_zalloc_table(capacity, sizeof *memory->slots);
    memory->mask = capacity - 1;
    for (size_t i = 0; i < old_capacity; i++) {
        size_t at = old[i].hash & memory->mask;
        if (!old[i].item)
            continue;
        while (memory->slots[at].item)
            at = (at + 1) & memory->mask;
        memory->slots[at] = old[i];
    }
    free(old);
    memory->earliest_ms = INT64_MAX;
}

static void store(struct memory_ledger *memory, const struct ledger_entry *entry) {
    struct siphash_wide hash = hash_of(entry);
    struct slot *slot = probe(memory, hash);
    memory->count += !slot->item;
    if (slot->item)
        item_free(memory, slot->item);
    slot->item = item_new(memory, entry->after.len);
    slot->hash = hash.low;
    slot->item->hash = hash.high;
    slot->item->expires_ms = entry->expires_ms;
    slot->item->len = (uint32_t)entry->after.len;
    memcpy(slot->item->value, entry->after.ptr, entry->after.len);
}

void memory_ledger_commit(struct ledger *ledger, const struct ledger_changes *changes) {
    struct memory_ledger *memory = (struct memory_ledger *)ledger;
    for (size_t i = 0; i < changes->count; i++) {
        if (!changes->entries[i]->changed)
            continue;
        if (changes->time_ms < memory->earliest_ms)
            memory->earliest_ms = changes->time_ms;
        if (memory->count >= memory->mask / 4 * 3)
            make_room(memory);
        store(memory, changes->entries[i]);
    }
}

int64_t memory_ledger_forgot_until_ms(const struct ledger *ledger) {
    return ((const struct memory_ledger *)ledger)->forgot_until_ms;
}
