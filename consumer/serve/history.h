// Reads what Kafka holds of our decisions: where each partition's chain ends, and the whole of it.
// Fence the writers first. Transactions that are still open are then waited for. One thread.
#pragma once

#include "producer/kafka_client.h"
#include "reconcile/redis/position.h"

struct history;

// `group` is NULL where offsets are not committed. It does not connect before it is used.
MUST_USE struct history *history_open(const struct settings *settings, const char *group,
                                      struct error *error);
void history_close(struct history *history); // takes NULL

rd_kafka_t *history_client(const struct history *history); // for questions about topics

struct head {
    int32_t partition;                // set by the caller
    int64_t first_offset, end_offset; // of the decisions topic
    struct position position;         // after the last committed decision
    bool expired;  // the topic has dropped all that it had, and the group has forgotten: the position is
                   // unknown
    bool doubtful; // after the position comes a decision that does not verify, and nothing shows it to be
                   // false
};

struct history_reading {
    const struct keyring *keys;
    // Called several times a second; false ends the reading. It may be NULL.
    bool (*go_on)(void *context, struct error *error);
    // For history_scan: each decision that verifies and is in its own partition.
    bool (*visit)(void *context, const struct decision *decision, struct error *error);
    struct arena *arena; // for history_scan: holds the decisions until the caller resets it
    void *context;
};

MUST_USE bool history_find_heads(struct history *history, const struct history_reading *reading,
                                 struct head *heads, size_t count, struct error *error);

// Reads the partitions from their first offsets to their heads.
MUST_USE bool history_scan(struct history *history, const struct history_reading *reading,
                           const struct head *heads, size_t count, struct error *error);
