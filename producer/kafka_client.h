// Makes librdkafka clients from the settings, with the properties that the promises rest on.
#pragma once

#include "base/settings.h"

#include <librdkafka/rdkafka.h>

// The brokers, our defaults, then the user's properties. One that would break a promise is refused.
MUST_USE rd_kafka_conf_t *kafka_conf_new(const struct settings *settings, rd_kafka_type_t type,
                                         struct error *error);
MUST_USE bool kafka_conf_set(rd_kafka_conf_t *conf, const char *name, const char *value, struct error *error);

// Takes over `conf`, even when it fails. The client's own log lines go to ours.
MUST_USE rd_kafka_t *kafka_client_new(rd_kafka_type_t type, rd_kafka_conf_t *conf, struct error *error);

// Sets `*count` to 0 when the topic does not exist. Brokers out of reach give one clear line.
MUST_USE bool kafka_partition_count(rd_kafka_t *client, const struct settings *settings, const char *topic,
                                    int32_t *count, struct error *error);
