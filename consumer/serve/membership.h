// A consumer of the nodes' kind: bounded in memory, and quick to notice a change in its group.
#pragma once

#include "producer/kafka_client.h"

// `queue_bytes` is how much it may fetch ahead.
MUST_USE rd_kafka_conf_t *membership_conf_new(const struct settings *settings, const char *group,
                                              size_t queue_bytes, struct error *error);

// Waits for a connection first, since without one librdkafka sleeps before it looks for the coordinator.
MUST_USE bool membership_subscribe(rd_kafka_t *consumer, const struct settings *settings, const char *topic,
                                   struct error *error);

void membership_close(rd_kafka_t *consumer); // takes NULL
