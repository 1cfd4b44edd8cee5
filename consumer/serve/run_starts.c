#include "consumer/serve/run_starts.h"

#include "base/map.h"
#include "reconcile/engine/totals.h"

#include <stdlib.h>

struct run {
    bool started, counts;
};

struct run_starts {
    int64_t now_ms;
    struct arena *arena;
    str *prefixes; // of the keys of run totals
    size_t prefix_count;
    struct map *runs; // by key
};

struct run_starts *run_starts_new(const struct policy_set *policies, int64_t now_ms) {
    struct run_starts *starts = MEMORY_NEW(struct run_starts);
    *starts = (struct run_starts){.now_ms = now_ms, .arena = arena_new(), .runs = map_new()};
    for (size_t i = 0; policies && i < policy_set_count(policies); i++) {
        const struct policy *policy = policy_set_at(policies, i);
        for (size_t j = 0; j < policy->total_count; j++)
            if (policy->totals[j].window == WINDOW_RUN)
                *ARENA_PUSH(starts->arena, starts->prefixes, starts->prefix_count) =
                    ARENA_CONCAT(starts->arena, TOTAL_KEY_START, policy->totals[j].definition);
    }
    return starts;
}

void run_starts_free(struct run_starts *starts) {
    map_free(starts->runs);
    arena_free(starts->arena);
    free(starts);
}

// NULL for a total of another window.
static struct run *run_of(struct run_starts *starts, str key) {
    bool wanted = false;
    for (size_t i = 0; i < starts->prefix_count; i++)
        wanted |= str_starts_with(key, starts->prefixes[i]);
    struct run *run = wanted ? map_get(starts->runs, key) : NULL;
    if (wanted && !run) {
        run = ARENA_NEW(starts->arena, struct run);
        map_put(starts->runs, arena_copy(starts->arena, key), run);
    }
    return run;
}

void run_starts_note(struct run_starts *starts, const struct decision *decision) {
    for (size_t i = 0; i < decision->added_count; i++) {
        const struct addition *addition = &decision->added[i];
        struct run *run = run_of(starts, addition->key);
        if (!run)
            continue;
        const struct fact *seen = decision_find_fact(decision, addition->total);
        run->started |= seen && str_is(seen->text, "0");
        run->counts |= addition->expires_ms > starts->now_ms;
    }
}

size_t run_starts_missing(const struct run_starts *starts) {
    size_t count = 0;
    str key;
    void *value;
    for (size_t position = 0; map_next(starts->runs, &position, &key, &value);) {
        const struct run *run = value;
        count += run->counts && !run->started;
    }
    return count;
}
