// The parts of a session: takeover.c gets partitions, intake.c reads their records, settle.c decides them.
#pragma once

#include "consumer/serve/session.h"
#include "producer/publisher.h"

struct partition {
    int32_t number;
    struct lane *lane;
    struct position position; // as committed to Redis
    int64_t next_offset;      // to be read
    size_t batch_limit;       // shrinks after a conflict, and on the way to a decision that is too large
};

struct session {
    struct worker *worker;
    const struct settings *settings;
    struct history *history;
    rd_kafka_t *consumer;
    struct publisher *publisher;
    bool failed; // in a callback, or for good
    struct error failure;

    // These change only while the publisher is idle, so its thread may read them.
    struct claim claim;
    struct partition *partitions;       // in the claim's order
    int64_t *published;                 // the publisher's: next sequence numbers, in the claim's order
    struct redis_ledger *second_ledger; // the publisher's

    rd_kafka_message_t *deferred; // read, but not yet taken by its lane
    int64_t deferred_until_ms;
    bool flowing;                        // the last poll gave a record
    size_t pending_count, pending_bytes; // in all lanes
    str *records;                        // room for a batch
    struct buf entry;                    // room for a journal entry
    size_t next_turn;                    // so that a full publisher starves no partition
    int64_t settled_all_ms, next_rounds_ms;
};

// A worker's share of a node's allowance.
static inline size_t session_share(const struct session *session, size_t allowance) {
    return allowance / session->worker->node->worker_count;
}

// Claims the partitions, publishes what their journals still owe, and starts reading after that.
MUST_USE bool takeover_begin(struct session *session, rd_kafka_topic_partition_list_t *assigned,
                             struct error *error);
// Drops the partitions with all that is unsettled. The publisher is idle or stopped.
void takeover_end(struct session *session);

// Moves records from the consumer into lanes while there is room, until one of them has a full batch:
// then the worker is `*behind`.
MUST_USE bool intake_read(struct session *session, bool *any, bool *behind, struct error *error);

// The partition's bounds as of its last fetch. The end is negative when there has been none.
int64_t intake_end_offset(const struct session *session, const struct partition *partition, int64_t *first);

// Decides one batch, commits it to Redis and adds it to the publisher. `*any` is set when it got anywhere.
MUST_USE bool settle_partition(struct session *session, struct partition *partition, bool *any,
                               struct error *error);

// Copies a journal entry to the publisher, and sets `*to` to where it ends.
MUST_USE bool settle_publish(struct session *session, int32_t partition, str bytes, struct position *to,
                             struct error *error);
