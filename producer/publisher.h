// Publishes decisions and commits their actions' offsets in Kafka transactions, on a thread of its own.
// Whatever is handed over while one transaction commits goes into the next. The first failure is final:
// the open transaction is aborted, and what is queued is dropped. One thread hands over.
#pragma once

#include "base/settings.h"
#include "base/waker.h"

#include <librdkafka/rdkafka.h>

#define TRACEPARENT_HEADER "traceparent"

struct publisher;

struct parcel_record {
    str key, value, traceparent;
};

// Consecutive decisions of one partition.
struct parcel {
    int32_t partition;
    int64_t next_offset;   // of the actions topic, to commit
    int64_t next_sequence; // only handed back
    str note;              // committed with the offset
    const struct parcel_record *records;
    size_t count;

    // Set by the publisher, in its copy.
    struct parcel *next;
    size_t size, produced;
};

struct publisher_config {
    const struct settings *settings;
    const char *transactional_id;
    size_t max_record_bytes; // that the topic takes
    size_t backlog_bytes;    // that the caller means to stay within
    struct waker *waker;     // woken when a transaction ends

    // Both are called on the publisher's thread. `confirm` has the last word, once the brokers hold the
    // records: whoever fences us after that finds the transaction open, and can wait for it.
    bool (*confirm)(void *context, struct error *error);
    void (*published)(void *context, const struct parcel *parcels);
    void *context;
};

// Aborts what a former holder of the transactional id left open.
MUST_USE struct publisher *publisher_start(const struct publisher_config *config, struct error *error);
void publisher_stop(struct publisher *publisher); // takes NULL; drops what no transaction has begun on

// Takes over the membership under which offsets are committed; with NULL none are. Only while idle.
void publisher_set_group(struct publisher *publisher, rd_kafka_consumer_group_metadata_t *group);

// Copies a parcel. Nothing is sent before publisher_send, so that several can share a transaction.
void publisher_add(struct publisher *publisher, const struct parcel *parcel);
void publisher_send(struct publisher *publisher);

// False after a failure. `*backlog_bytes` is what has been added and not committed; 0 means idle.
MUST_USE bool publisher_check(struct publisher *publisher, size_t *backlog_bytes, struct error *error);

// Sends, and waits until idle.
MUST_USE bool publisher_drain(struct publisher *publisher, struct error *error);
