#include "consumer/submit/await.h"

#include "base/clock.h"
#include "base/log.h"
#include "base/map.h"
#include "base/stop.h"
#include "consumer/topic/reader.h"
#include "schemas/decision_codec.h"

#include <assert.h>
#include <stdlib.h>

enum { POLL_MS = 100 };

struct expected {
    struct delivery delivery;
    int64_t key[2]; // the partition and the offset, without padding
    size_t size;
    struct buf answer; // the decision's record, when it came before its turn
    struct expected *next;
};

struct awaiter {
    struct topic_reader *reader;
    struct decision_codec *codec;
    struct arena *arena;
    struct map *by_position; // of those that are delivered and unanswered
    struct expected *first, *last;
    struct expected *unindexed; // the first that is not yet in the map
    struct buf taken;           // behind the last decision
    size_t count, bytes, largest_answer;
};

struct awaiter *awaiter_open(const struct settings *settings, struct error *error) {
    struct awaiter *awaiter = MEMORY_NEW(struct awaiter);
    awaiter->arena = arena_new();
    awaiter->by_position = map_new();
    awaiter->codec = decision_codec_new(settings, error);
    if (awaiter->codec)
        awaiter->reader = topic_reader_open(settings, settings->decisions_topic,
                                            (struct topic_mark){.kind = TOPIC_MARK_END},
                                            (struct topic_mark){.kind = TOPIC_MARK_NONE}, error);
    if (awaiter->reader)
        return awaiter;
    awaiter_close(awaiter);
    return NULL;
}

static void drop_first(struct awaiter *awaiter) {
    struct expected *first = awaiter->first;
    awaiter->first = first->next;
    awaiter->count--;
    awaiter->bytes -= first->size;
    buf_free(&awaiter->taken);
    awaiter->taken = first->answer;
    free(first);
}

void awaiter_close(struct awaiter *awaiter) {
    if (!awaiter)
        return;
    while (awaiter->first)
        drop_first(awaiter);
    buf_free(&awaiter->taken);
    topic_reader_close(awaiter->reader);
    decision_codec_free(awaiter->codec);
    map_free(awaiter->by_position);
    arena_free(awaiter->arena);
    free(awaiter);
}

struct delivery *awaiter_expect(struct awaiter *awaiter, size_t size) {
    struct expected *expected = MEMORY_NEW(struct expected);
    expected->size = size;
    *(awaiter->first ? &awaiter->last->next : &awaiter->first) = expected;
    awaiter->last = expected;
    if (!awaiter->unindexed)
        awaiter->unindexed = expected;
    awaiter->count++;
    awaiter->bytes += size;
    return &expected->delivery;
}

size_t awaiter_count(const struct awaiter *awaiter) {
    return awaiter->count;
}

size_t awaiter_bytes(const struct awaiter *awaiter) {
    return awaiter->bytes;
}

size_t awaiter_largest_answer(const struct awaiter *awaiter) {
    return awaiter->largest_answer;
}

static void index_deliveries(struct awaiter *awaiter) {
    for (struct expected *expected = awaiter->unindexed; expected; expected = expected->next) {
        expected->key[0] = expected->delivery.partition;
        expected->key[1] = expected->delivery.offset;
        map_put(awaiter->by_position, (str){(const char *)expected->key, sizeof expected->key}, expected);
    }
    awaiter->unindexed = NULL;
}

// Decodes a record, and returns what it answers; NULL when that is nothing of ours.
static struct expected *match(struct awaiter *awaiter, str record, struct decision *decision) {
    struct error error;
    arena_reset(awaiter->arena);
    if (!decision_decode(awaiter->codec, awaiter->arena, record, decision, &error)) {
        log_warning("skipped a record of the decisions topic: %s", error.message);
        return NULL;
    }
    int64_t key[2] = {decision->partition, decision->offset};
    return map_remove(awaiter->by_position, (str){(const char *)key, sizeof key});
}

static bool read_until_first(struct awaiter *awaiter, int64_t timeout_ms, struct decision *decision,
                             struct error *error) {
    int64_t heard_ms = clock_monotonic_ms();
    while (!stop_requested()) {
        struct topic_record record;
        enum topic_read read = topic_reader_next(awaiter->reader, POLL_MS, &record, error);
        if (read == TOPIC_FAILED)
            return false;
        struct expected *expected = read == TOPIC_RECORD ? match(awaiter, record.value, decision) : NULL;
        if (expected && record.value.len > awaiter->largest_answer)
            awaiter->largest_answer = record.value.len;
        if (expected == awaiter->first)
            return true;
        if (expected) {
            buf_add(&expected->answer, record.value);
            heard_ms = clock_monotonic_ms();
        } else if (timeout_ms && clock_monotonic_ms() - heard_ms >= timeout_ms) {
            return error_set(error,
                             "no decision came for %g s, with %zu still due; they are published, and will be "
                             "decided when `interlock serve` reads them",
                             (double)timeout_ms / SECOND_MS, map_count(awaiter->by_position));
        }
    }
    return error_set(error, "stopped with %zu decisions still due", awaiter->count);
}

bool awaiter_take(struct awaiter *awaiter, int64_t timeout_ms, struct decision *decision,
                  struct error *error) {
    assert(awaiter->first);
    index_deliveries(awaiter);
    arena_reset(awaiter->arena);
    str answer = buf_str(&awaiter->first->answer);
    if (answer.len ? !decision_decode(awaiter->codec, awaiter->arena, answer, decision, error)
                   : !read_until_first(awaiter, timeout_ms, decision, error))
        return false;
    drop_first(awaiter);
    return true;
}
