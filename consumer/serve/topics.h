// The topics that `serve` needs, and the names that follow from them.
#pragma once

#include "producer/kafka_client.h"

// The consumer group of the nodes.
const char *topics_group(const struct settings *settings, struct arena *arena);

// Creates the actions and decisions topics where they are missing, then checks them as below.
MUST_USE bool topics_prepare(rd_kafka_t *client, const struct settings *settings, struct error *error);

// Gives the decisions topic's partitions, which must be at least as many as the actions topic's.
MUST_USE bool topics_check(rd_kafka_t *client, const struct settings *settings, int32_t *count,
                           struct error *error);

// The largest record that the decisions topic takes, at most `max_decision_size`. Kafka's default stands in
// when the brokers will not say.
size_t topics_record_limit(rd_kafka_t *client, const struct settings *settings);
