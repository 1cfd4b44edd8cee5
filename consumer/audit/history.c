#include "consumer/audit/history.h"

#include "base/scratch_file.h"
#include "consumer/audit/interleave.h"

#include <errno.h>
#include <stdlib.h>

// Totals are spread over this many files, and one file is in memory at a time.
enum { SHARDS = 64 };

struct history {
    FILE *files[SHARDS];
    size_t counts[SHARDS];
    struct arena *arena;
    str *names;
    size_t name_count;
};

struct history *history_new(void) {
    struct history *history = MEMORY_NEW(struct history);
    history->arena = arena_new();
    return history;
}

void history_free(struct history *history) {
    if (!history)
        return;
    for (size_t i = 0; i < SHARDS; i++)
        if (history->files[i])
            fclose(history->files[i]);
    arena_free(history->arena);
    free(history);
}

static uint32_t number_name(struct history *history, str name) {
    size_t index = 0;
    while (index < history->name_count && !str_eq(history->names[index], name))
        index++;
    if (index == history->name_count)
        *ARENA_PUSH(history->arena, history->names, history->name_count) = arena_copy(history->arena, name);
    return (uint32_t)index;
}

bool history_add(struct history *history, const struct decision *decision, struct position at,
                 const struct addition *use, decimal seen, struct error *error) {
    struct total_event event;
    memset(&event, 0, sizeof event); // its padding goes to the file too
    memcpy(event.key, sha256(use->key).bytes, sizeof event.key);
    if (decimal_sign(use->amount)) {
        struct digest action = sha256_parts((str[]){decision->agent, STR("\0"), decision->action_id}, 3);
        memcpy(&event.action, action.bytes, sizeof event.action);
    }
    event.seen = seen;
    event.added = use->amount;
    event.time_ms = use->time_ms;
    event.order_ms = decision->time_ms;
    event.expires_ms = use->expires_ms;
    event.name = number_name(history, use->total);
    event.rolling = use->window_ms > 0;
    event.at = at;

    size_t shard = event.key[0] % SHARDS;
    if (!history->files[shard])
        history->files[shard] = scratch_file_open(error);
    if (!history->files[shard])
        return false;
    history->counts[shard]++;
    return fwrite(&event, sizeof event, 1, history->files[shard]) == 1 ||
           error_set(error, "cannot write a scratch file: %s", strerror(errno));
}

static int compare_events(const void *a, const void *b) {
    const struct total_event *left = a, *right = b;
    int by_key = memcmp(left->key, right->key, sizeof left->key);
    if (by_key)
        return by_key;
    if (left->at.partition != right->at.partition)
        return left->at.partition < right->at.partition ? -1 : 1;
    return (left->at.sequence > right->at.sequence) - (left->at.sequence < right->at.sequence);
}

static void check_total(struct history *history, const struct total_event *events, size_t count,
                        int64_t settled_ms, struct findings *findings, struct history_totals *totals) {
    struct interleaving found = interleave(events, count);
    const struct total_event *event = found.stuck;
    if (!event) {
        totals->explained++;
    } else if (decimal_sign(event->added) < 0 && !found.gave_up) {
        findings_add(findings, FINDING_WRONG_TOTAL, event->at, NULL,
                     "it gives back to the %.*s what its action did not add, or no longer has there",
                     STR_ARG(history->names[event->name]));
    } else if (found.gave_up ||
               (event->order_ms >= settled_ms && decimal_compare(event->seen, found.total) > 0)) {
        totals->undecided++;
    } else {
        findings_add(findings, FINDING_WRONG_TOTAL, event->at, NULL,
                     "it saw the %.*s at %s, but the decisions before it make that %s",
                     STR_ARG(history->names[event->name]), decimal_text(history->arena, event->seen).ptr,
                     decimal_text(history->arena, found.total).ptr);
    }
}

bool history_check(struct history *history, int64_t settled_ms, struct findings *findings,
                   struct history_totals *totals, struct error *error) {
    bool read = true;
    for (size_t shard = 0; read && shard < SHARDS; shard++) {
        size_t count = history->counts[shard];
        if (!count)
            continue;
        struct total_event *events = memory_resize(NULL, count, sizeof *events);
        read = fseek(history->files[shard], 0, SEEK_SET) == 0 &&
               fread(events, sizeof *events, count, history->files[shard]) == count;
        if (read)
            qsort(events, count, sizeof *events, compare_events);
        for (size_t from = 0, to = 0; read && from < count; from = to) {
            while (to < count && memcmp(events[to].key, events[from].key, sizeof events->key) == 0)
                to++;
            check_total(history, events + from, to - from, settled_ms, findings, totals);
        }
        free(events);
    }
    return read || error_set(error, "cannot use a scratch file: %s", strerror(errno));
}
