#include "consumer/audit/interleave.h"
#include "support/test.h"

#include <stdlib.h>

enum { EVENTS = 300, PARTITIONS = 4, WINDOW_MS = 400, BUCKET_MS = 4, SKEW_MS = 30, SEEDS = 25 };

// What is left of the first `count` events at a time.
static int64_t true_total(const struct total_event *events, size_t count, int64_t time_ms) {
    __int128 units = 0;
    for (size_t i = 0; i < count; i++)
        units += events[i].expires_ms > time_ms ? events[i].added.units : 0;
    return (int64_t)(units / DECIMAL_SCALE);
}

// One true order of reads, additions and refunds, on nodes whose clocks differ; then sorted as a log has it.
static struct total_event *honest_history(uint64_t seed, bool rolling) {
    struct total_event *events = ARENA_ARRAY(test_arena(), struct total_event, EVENTS);
    bool refunded[EVENTS] = {0};
    for (size_t i = 0; i < EVENTS; i++) {
        int32_t partition = (int32_t)(test_random(&seed) % PARTITIONS);
        int64_t now_ms = 1000 + 5 * (int64_t)i + partition * SKEW_MS;
        size_t earlier = i ? test_random(&seed) % i : 0;
        struct total_event *event = &events[i];
        if (test_random(&seed) % 6 == 0 && decimal_sign(events[earlier].added) > 0 && !refunded[earlier]) {
            refunded[earlier] = true;
            *event = events[earlier];
            event->added = decimal_negate(event->added);
        } else {
            *event = (struct total_event){
                .seen = decimal_from_int(true_total(events, i, now_ms)),
                .added =
                    decimal_from_int(test_random(&seed) % 3 ? 1 + (int64_t)(test_random(&seed) % 50) : 0),
                .action = i,
                .time_ms = now_ms,
                .expires_ms = rolling ? (now_ms / BUCKET_MS + 1) * BUCKET_MS + WINDOW_MS : 1000000,
                .rolling = rolling};
        }
        event->order_ms = now_ms;
        event->at.partition = partition;
    }
    struct total_event *sorted = ARENA_ARRAY(test_arena(), struct total_event, EVENTS), *next = sorted;
    for (int32_t partition = 0; partition < PARTITIONS; partition++)
        for (size_t i = 0; i < EVENTS; i++)
            if (events[i].at.partition == partition)
                *next++ = events[i];
    return sorted;
}

TEST_LOOP(an_honest_history_is_explained_whatever_the_clocks_say, 2) {
    for (uint64_t seed = 1; seed <= SEEDS; seed++) {
        struct interleaving found = interleave(honest_history(seed, _i), EVENTS);
        ck_assert_msg(!found.stuck, "seed %d, gave up: %d", (int)seed, found.gave_up);
    }
}

TEST_LOOP(a_total_that_was_seen_wrongly_is_refuted, 2) {
    for (uint64_t seed = 1; seed <= SEEDS; seed++) {
        struct total_event *events = honest_history(seed, _i), *victim = events + seed * 7 % (EVENTS / 2);
        while (decimal_sign(victim->added) < 0)
            victim++;
        victim->seen.units -= DECIMAL_SCALE / 2;
        struct interleaving found = interleave(events, EVENTS);
        ck_assert_msg(found.stuck && !found.gave_up, "seed %d, gave up: %d", (int)seed, found.gave_up);
        ck_assert_int_le(llabs(found.stuck->order_ms - victim->order_ms), PARTITIONS * SKEW_MS);
    }
}

static struct total_event event_of(int32_t partition, int64_t seen, int64_t added) {
    return (struct total_event){.seen = decimal_from_int(seen),
                                .added = decimal_from_int(added),
                                .expires_ms = 100,
                                .at.partition = partition};
}

TEST(two_nodes_that_both_saw_the_same_headroom_are_caught) {
    struct total_event events[] = {event_of(0, 0, 60), event_of(1, 0, 70)};
    struct interleaving found = interleave(events, 2);
    ck_assert_ptr_eq(found.stuck, &events[1]);
    ck_assert_int_eq(decimal_compare(found.total, decimal_from_int(60)), 0);
}

TEST(a_refund_must_undo_an_addition_and_only_once) {
    struct total_event events[] = {event_of(0, 0, 60), event_of(0, 0, -60), event_of(0, 0, -60)};
    ck_assert_ptr_null(interleave(events, 2).stuck);
    ck_assert_ptr_eq(interleave(events, 3).stuck, &events[2]);
    events[1].added = decimal_from_int(-61);
    ck_assert_ptr_eq(interleave(events, 2).stuck, &events[1]);
}
