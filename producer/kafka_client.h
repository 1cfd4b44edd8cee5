// Makes librdkafka clients from the settings, with the properties that the promises rest on.
#pragma once

#include "base/settings.h"

#include <librdkafka/rdkafka.h>

// The brokers, our defaults, then the user's properties. One that would break a promise is refused.
MUST_USE rd_kafka_conf_t *kafka_conf_new(const struct settings *settings, rd_kafka_type_t type,
                                         struct error *error);
MUST_USE bool kafka_conf_set(rd_kafka_conf_t *conf, const char *name, const char *value, struct error *error);

// Sets a property unless the user has.
MUST_USE bool kafka_conf_default(rd_kafka_conf_t *conf, const struct settings *settings, const char *name,
                                 const char *value, struct error *error);

// Takes over `conf`, even when it fails. The client's own log lines go to ours; a broker's failures do so
// only as the client is polled, so that a failure at the start stays one line.
MUST_USE rd_kafka_t *kafka_client_new(rd_kafka_type_t type, rd_kafka_conf_t *conf, struct error *error);

// Sets `*count` to 0 when the topic does not exist. Brokers out of reach give one clear line.
MUST_USE bool kafka_partition_count(rd_kafka_t *client, const struct settings *settings, const char *topic,
                                    int32_t *count, struct error *error);

// The same for a topic that has to exist.
MUST_USE bool kafka_topic_require(rd_kafka_t *client, const struct settings *settings, const char *topic,
                                  int32_t *count, struct error *error);

struct kafka_topic_plan {
    const char *name;
    int32_t partitions;
    int32_t replicas;          // -1 for the brokers' default
    const char *const *config; // topic properties as name, value, name, value, NULL; or NULL
};

// Returns once every partition has a leader. A topic that exists already is left as it is.
MUST_USE bool kafka_topic_create(rd_kafka_t *client, const struct settings *settings,
                                 const struct kafka_topic_plan *plan, struct error *error);

// The `kafka_timeout` setting, as librdkafka's calls take it.
int kafka_timeout_ms(const struct settings *settings);
