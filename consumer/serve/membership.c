#include "consumer/serve/membership.h"

#include <stdio.h>

// librdkafka keeps about this much beside each record that it has fetched.
enum { RECORD_OVERHEAD_BYTES = 320, HEARTBEATS_PER_SESSION = 5, SLOWEST_HEARTBEAT_MS = 500 };

static bool default_number(rd_kafka_conf_t *conf, const struct settings *settings, const char *name,
                           int64_t value, struct error *error) {
    char text[24];
    snprintf(text, sizeof text, "%lld", (long long)value);
    return kafka_conf_default(conf, settings, name, text, error);
}

rd_kafka_conf_t *membership_conf_new(const struct settings *settings, const char *group, size_t queue_bytes,
                                     struct error *error) {
    int64_t bytes = (int64_t)queue_bytes,
            heartbeat_ms = settings->session_timeout_ms / HEARTBEATS_PER_SESSION;
    heartbeat_ms = heartbeat_ms < SLOWEST_HEARTBEAT_MS ? heartbeat_ms : SLOWEST_HEARTBEAT_MS;
    rd_kafka_conf_t *conf = kafka_conf_new(settings, RD_KAFKA_CONSUMER, error);
    if (!conf)
        return NULL;
    if (default_number(conf, settings, "session.timeout.ms", settings->session_timeout_ms, error) &&
        default_number(conf, settings, "heartbeat.interval.ms", heartbeat_ms, error) &&
        default_number(conf, settings, "queued.max.messages.kbytes", bytes / 2 / 1024, error) &&
        default_number(conf, settings, "queued.min.messages", bytes / 2 / RECORD_OVERHEAD_BYTES, error) &&
        kafka_conf_default(conf, settings, "fetch.max.bytes", "2097152", error) &&
        kafka_conf_default(conf, settings, "fetch.error.backoff.ms", "50", error) &&
        kafka_conf_set(conf, "group.id", group, error))
        return conf;
    rd_kafka_conf_destroy(conf);
    return NULL;
}

bool membership_subscribe(rd_kafka_t *consumer, const struct settings *settings, const char *topic,
                          struct error *error) {
    int32_t count;
    if (!kafka_topic_require(consumer, settings, topic, &count, error))
        return false;
    rd_kafka_topic_partition_list_t *topics = rd_kafka_topic_partition_list_new(1);
    rd_kafka_topic_partition_list_add(topics, topic, RD_KAFKA_PARTITION_UA);
    rd_kafka_resp_err_t code = rd_kafka_subscribe(consumer, topics);
    rd_kafka_topic_partition_list_destroy(topics);
    return !code || error_set(error, "cannot read Kafka topic %s: %s", topic, rd_kafka_err2str(code));
}

void membership_close(rd_kafka_t *consumer) {
    if (!consumer)
        return;
    rd_kafka_consumer_close(consumer);
    rd_kafka_destroy(consumer);
}
