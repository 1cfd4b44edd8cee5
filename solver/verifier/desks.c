#include "solver/verifier/desks.h"

#include "base/log.h"
#include "base/map.h"

#include <pthread.h>
#include <stdlib.h>

struct desk {
    struct judge *judge;
    struct shelf shelf; // keeps the extractors' policies alive
    struct map *extractors;
    struct desk *next;
};

struct desks {
    pthread_mutex_t lock;
    pthread_cond_t freed;
    const char *program;
    struct desk *free; // the last to be left comes first, since it remembers the most
    size_t count, most;
};

static struct desk *desk_new(const char *program, struct error *error) {
    struct judge *judge = judge_new(program, error);
    if (!judge)
        return NULL;
    struct desk *desk = MEMORY_NEW(struct desk);
    *desk = (struct desk){.judge = judge, .extractors = map_new()};
    return desk;
}

static void clear(struct desk *desk) {
    str key;
    void *extractor;
    for (size_t position = 0; map_next(desk->extractors, &position, &key, &extractor);)
        extractor_free(extractor);
    map_clear(desk->extractors);
    shelf_free(&desk->shelf);
}

struct desks *desks_new(const char *program, size_t most, struct error *error) {
    struct desk *first = desk_new(program, error);
    if (!first)
        return NULL;
    struct desks *desks = MEMORY_NEW(struct desks);
    *desks = (struct desks){.program = program, .free = first, .count = 1, .most = most};
    pthread_mutex_init(&desks->lock, NULL);
    pthread_cond_init(&desks->freed, NULL);
    return desks;
}

void desks_free(struct desks *desks) {
    if (!desks)
        return;
    for (struct desk *desk = desks->free, *next; desk; desk = next) {
        next = desk->next;
        clear(desk);
        map_free(desk->extractors);
        judge_free(desk->judge);
        free(desk);
    }
    pthread_cond_destroy(&desks->freed);
    pthread_mutex_destroy(&desks->lock);
    free(desks);
}

// NULL when there is none, and the caller is to make one.
static struct desk *take_free(struct desks *desks, bool may_make) {
    pthread_mutex_lock(&desks->lock);
    while (!desks->free && !(may_make && desks->count < desks->most))
        pthread_cond_wait(&desks->freed, &desks->lock);
    struct desk *desk = desks->free;
    if (desk)
        desks->free = desk->next;
    else
        desks->count++;
    pthread_mutex_unlock(&desks->lock);
    return desk;
}

struct desk *desks_take(struct desks *desks, const struct shelf *shelf) {
    struct error error;
    struct desk *desk = take_free(desks, true);
    if (!desk && !(desk = desk_new(desks->program, &error))) {
        log_warning("going on with fewer solvers: %s", error.message);
        desk = take_free(desks, false);
    }
    if (desk->shelf.changes != shelf->changes) {
        clear(desk);
        desk->shelf = shelf_copy(shelf);
    }
    return desk;
}

void desks_leave(struct desks *desks, struct desk *desk) {
    pthread_mutex_lock(&desks->lock);
    desk->next = desks->free;
    desks->free = desk;
    pthread_cond_signal(&desks->freed);
    pthread_mutex_unlock(&desks->lock);
}

struct judge *desk_judge(struct desk *desk) {
    return desk->judge;
}

struct extractor *desk_extractor(struct desk *desk, const struct policy *policy) {
    void **slot = map_slot(desk->extractors, digest_str(&policy->hash));
    if (!*slot)
        *slot = extractor_new(policy);
    return *slot;
}
