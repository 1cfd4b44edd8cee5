#include "consumer/audit/interleave.h"

#include "base/map.h"

#include <stdlib.h>

// Only refunds and expiries leave a choice, so an honest log needs little more than one step for each event.
enum { STEPS_PER_EVENT = 16, SPARE_STEPS = 1000000, MOST_DEAD_ENDS = 200000 };

#define NOWHERE SIZE_MAX

// A calendar or run total has one bucket. A rolling total has one for each time at which something expires.
struct bucket {
    int64_t until_ms;
    __int128 units;
};

// One partition's events.
struct run {
    size_t next, end;
};

// An event that was taken, and what it takes to put it back.
struct step {
    size_t run;
    struct bucket before;
};

struct search {
    const struct total_event *events;
    size_t count;
    struct run *runs;
    size_t run_count;
    bool *taken;
    size_t *undoes; // for a refund, the event that it gives back, or NOWHERE
    struct bucket *buckets;
    size_t bucket_count;
    size_t first_live;      // of a rolling total's buckets, at the time last asked about
    unsigned __int128 live; // their sum; unsigned, so that a lying log cannot overflow it
    struct step *trail;
    size_t depth;
    struct arena *dead_end_keys;
    struct map *dead_ends; // values of `runs` from which every order has been tried
};

static int compare_buckets(const void *a, const void *b) {
    int64_t left = ((const struct bucket *)a)->until_ms, right = ((const struct bucket *)b)->until_ms;
    return (left > right) - (left < right);
}

static void lay_buckets(struct search *search, struct arena *arena) {
    const struct total_event *events = search->events;
    for (size_t i = 0; events->rolling && i < search->count; i++)
        if (i == 0 || events[i].expires_ms != events[i - 1].expires_ms)
            ARENA_PUSH(arena, search->buckets, search->bucket_count)->until_ms = events[i].expires_ms;
    if (!search->bucket_count)
        ARENA_PUSH(arena, search->buckets, search->bucket_count)->until_ms = 0;
    qsort(search->buckets, search->bucket_count, sizeof *search->buckets, compare_buckets);
}

// Pairs each refund with an addition of the same action, time and amount, and no addition with two.
static void pair_refunds(struct search *search, struct arena *arena) {
    struct map *additions = map_new();
    search->undoes = ARENA_ARRAY(arena, size_t, search->count);
    for (int sign = 1; sign >= -1; sign -= 2) {
        for (size_t i = 0; i < search->count; i++) {
            const struct total_event *event = &search->events[i];
            if (decimal_sign(event->added) != sign)
                continue;
            __int128 identity[] = {event->action, event->time_ms, event->expires_ms,
                                   event->added.units * sign};
            str key = {(const char *)identity, sizeof identity};
            const struct total_event *original = sign < 0 ? map_remove(additions, key) : NULL;
            search->undoes[i] = original ? (size_t)(original - search->events) : NOWHERE;
            if (sign > 0)
                map_put(additions, arena_copy(arena, key), (void *)event);
        }
    }
    map_free(additions);
}

static decimal total_at(struct search *search, int64_t time_ms) {
    const struct bucket *buckets = search->buckets;
    if (!search->events->rolling)
        return (decimal){buckets->until_ms > time_ms ? buckets->units : 0};
    while (search->first_live < search->bucket_count && buckets[search->first_live].until_ms <= time_ms)
        search->live -= (unsigned __int128)buckets[search->first_live++].units;
    while (search->first_live && buckets[search->first_live - 1].until_ms > time_ms)
        search->live += (unsigned __int128)buckets[--search->first_live].units;
    return (decimal){(__int128)search->live};
}

static struct bucket *bucket_of(const struct search *search, const struct total_event *event) {
    const struct bucket wanted = {.until_ms = event->expires_ms};
    struct bucket *found = search->events->rolling ? bsearch(&wanted, search->buckets, search->bucket_count,
                                                             sizeof wanted, compare_buckets)
                                                   : NULL;
    return found ? found : search->buckets;
}

static void set_bucket(struct search *search, struct bucket *bucket, struct bucket value) {
    if ((size_t)(bucket - search->buckets) >= search->first_live)
        search->live += (unsigned __int128)value.units - (unsigned __int128)bucket->units;
    *bucket = value;
}

static const struct total_event *head_of(const struct search *search, size_t run) {
    return search->runs[run].next < search->runs[run].end ? &search->events[search->runs[run].next] : NULL;
}

static bool can_come_now(struct search *search, const struct total_event *event) {
    if (decimal_sign(event->added) >= 0)
        return decimal_compare(event->seen, total_at(search, event->time_ms)) == 0;
    size_t original = search->undoes[event - search->events];
    return original != NOWHERE && search->taken[original];
}

static void take(struct search *search, size_t run) {
    const struct total_event *event = head_of(search, run);
    struct bucket *bucket = bucket_of(search, event), after = *bucket;
    search->trail[search->depth++] = (struct step){run, *bucket};
    search->taken[search->runs[run].next++] = true;
    if (!decimal_sign(event->added))
        return;
    if (!search->events->rolling) {
        after.units = after.until_ms > event->time_ms ? after.units : 0;
        after.until_ms = event->expires_ms > after.until_ms ? event->expires_ms : after.until_ms;
    }
    if (__builtin_add_overflow(after.units, event->added.units, &after.units) || after.units < 0)
        after.units = 0;
    set_bucket(search, bucket, after);
}

// Returns the run whose event it put back.
static size_t put_back(struct search *search) {
    const struct step *step = &search->trail[--search->depth];
    search->taken[--search->runs[step->run].next] = false;
    set_bucket(search, bucket_of(search, head_of(search, step->run)), step->before);
    return step->run;
}

static bool is_earlier(const struct search *search, size_t run, size_t other) {
    int64_t time_ms = head_of(search, run)->order_ms, other_ms = head_of(search, other)->order_ms;
    return time_ms != other_ms ? time_ms < other_ms : run < other;
}

// The run to take from next, among those later than `tried`. An event that only reads goes first, and leaves
// no choice, since taking it changes nothing for the others. The rest are tried by their times.
static size_t choose(struct search *search, size_t tried) {
    if (tried != NOWHERE && !decimal_sign(head_of(search, tried)->added))
        return NOWHERE;
    size_t best = NOWHERE;
    for (size_t run = 0; run < search->run_count; run++) {
        const struct total_event *event = head_of(search, run);
        if (!event || !can_come_now(search, event))
            continue;
        if (!decimal_sign(event->added))
            return run;
        if ((tried == NOWHERE || is_earlier(search, tried, run)) &&
            (best == NOWHERE || is_earlier(search, run, best)))
            best = run;
    }
    return best;
}

// Every run that is left is stuck, and the later ones most likely wait for the earliest.
static struct interleaving blame(struct search *search) {
    size_t earliest = 0;
    for (size_t run = 1; run < search->run_count; run++)
        if (head_of(search, run) && (!head_of(search, earliest) || is_earlier(search, run, earliest)))
            earliest = run;
    const struct total_event *event = &search->events[search->runs[earliest].next];
    return (struct interleaving){.stuck = event, .total = total_at(search, event->time_ms)};
}

// The total depends on which events were taken and not on their order, so this names a state of the search.
static struct digest state_of(const struct search *search) {
    return sha256((str){(const char *)search->runs, search->run_count * sizeof *search->runs});
}

static bool is_dead_end(const struct search *search) {
    if (!map_count(search->dead_ends))
        return false;
    struct digest state = state_of(search);
    return map_get(search->dead_ends, digest_str(&state));
}

static void mark_dead_end(struct search *search) {
    struct digest state = state_of(search);
    if (map_count(search->dead_ends) == MOST_DEAD_ENDS) { // the search has long left the older ones behind
        map_clear(search->dead_ends);
        arena_reset(search->dead_end_keys);
    }
    map_put(search->dead_ends, arena_copy(search->dead_end_keys, digest_str(&state)), search);
}

static struct interleaving run_search(struct search *search) {
    struct interleaving furthest = {0};
    size_t tried = NOWHERE, furthest_depth = 0;
    for (size_t steps = search->count * STEPS_PER_EVENT + SPARE_STEPS; steps; steps--) {
        if (search->depth == search->count)
            return (struct interleaving){0};
        size_t run = choose(search, tried);
        if (run != NOWHERE) {
            take(search, run);
            tried = is_dead_end(search) ? put_back(search) : NOWHERE;
            continue;
        }
        if (!furthest.stuck || search->depth > furthest_depth) {
            furthest = blame(search);
            furthest_depth = search->depth;
        }
        if (!search->depth || search->run_count == 1)
            return furthest;
        mark_dead_end(search);
        tried = put_back(search);
    }
    furthest.gave_up = true;
    return furthest;
}

struct interleaving interleave(const struct total_event *events, size_t count) {
    struct arena *arena = arena_new();
    struct search search = {.events = events,
                            .count = count,
                            .taken = ARENA_ARRAY(arena, bool, count),
                            .trail = ARENA_ARRAY(arena, struct step, count),
                            .dead_end_keys = arena_new(),
                            .dead_ends = map_new()};
    bool has_refunds = false;
    for (size_t i = 0; i < count; i++) {
        if (i == 0 || events[i].at.partition != events[i - 1].at.partition)
            ARENA_PUSH(arena, search.runs, search.run_count)->next = i;
        search.runs[search.run_count - 1].end = i + 1;
        has_refunds |= decimal_sign(events[i].added) < 0;
    }
    lay_buckets(&search, arena);
    if (has_refunds)
        pair_refunds(&search, arena);
    struct interleaving found = run_search(&search);
    map_free(search.dead_ends);
    arena_free(search.dead_end_keys);
    arena_free(arena);
    return found;
}
