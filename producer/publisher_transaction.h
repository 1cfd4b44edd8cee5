// The publisher's Kafka producer, which makes one transaction at a time. One thread at a time.
#pragma once

#include "producer/publisher.h"

struct transactor {
    const struct publisher_config *config;
    rd_kafka_t *client;
    rd_kafka_topic_t *topic;
    rd_kafka_resp_err_t undelivered; // the first failure of a record
};

// It must not move afterwards. Close it even when this fails.
MUST_USE bool transactor_open(struct transactor *transactor, const struct publisher_config *config,
                              struct error *error);
void transactor_close(struct transactor *transactor);

// After false the transaction may yet commit, and the parcels must last until the transactor is closed.
MUST_USE bool transactor_publish(struct transactor *transactor, struct parcel *parcels,
                                 const rd_kafka_consumer_group_metadata_t *group, struct error *error);
