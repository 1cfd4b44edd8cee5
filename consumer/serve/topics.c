#include "consumer/serve/topics.h"

#include "base/log.h"

#include <stdio.h>

enum { KAFKA_DEFAULT_LIMIT = 1 << 20, ENVELOPE_BYTES = 1 << 16 };

const char *topics_group(const struct settings *settings, struct arena *arena) {
    return settings->group ? settings->group : arena_printf(arena, "%s.serve", settings->decisions_topic).ptr;
}

// Sets `*count` to the partitions that the topic has afterwards.
static bool ensure_topic(rd_kafka_t *client, const struct settings *settings, const char *name,
                         int64_t record_bytes, const char *retention_ms, int32_t *count,
                         struct error *error) {
    int32_t wanted = *count;
    if (!kafka_partition_count(client, settings, name, count, error))
        return false;
    if (*count)
        return true;
    char limit[24];
    snprintf(limit, sizeof limit, "%lld", (long long)record_bytes);
    const char *config[] = {"max.message.bytes", limit, retention_ms ? "retention.ms" : NULL, retention_ms,
                            NULL};
    if (!kafka_topic_create(client, settings, &(struct kafka_topic_plan){name, wanted, -1, config}, error) ||
        !kafka_topic_require(client, settings, name, count, error))
        return false;
    log_info("created the topic %s with %d partitions", name, *count);
    return true;
}

bool topics_prepare(rd_kafka_t *client, const struct settings *settings, struct error *error) {
    int32_t count;
    if (!kafka_partition_count(client, settings, settings->decisions_topic, &count, error))
        return false;
    if (!count)
        count = (int32_t)settings->partitions;
    // Decisions are the record from which the ledger is rebuilt, so none expires unless someone says so.
    return ensure_topic(client, settings, settings->actions_topic,
                        settings->max_record_bytes + ENVELOPE_BYTES, NULL, &count, error) &&
           ensure_topic(client, settings, settings->decisions_topic, settings->max_decision_bytes, "-1",
                        &count, error) &&
           topics_check(client, settings, &count, error);
}

bool topics_check(rd_kafka_t *client, const struct settings *settings, int32_t *count, struct error *error) {
    int32_t needed;
    if (!kafka_topic_require(client, settings, settings->actions_topic, &needed, error) ||
        !kafka_topic_require(client, settings, settings->decisions_topic, count, error))
        return false;
    return *count >= needed ||
           error_set(error, "the topic %s has %d partitions and needs %d, one for each of %s",
                     settings->decisions_topic, *count, needed, settings->actions_topic);
}

static bool find_limit(rd_kafka_event_t *event, int64_t *limit) {
    size_t count = 0;
    if (!event || rd_kafka_event_error(event))
        return false;
    const rd_kafka_ConfigResource_t **resources =
        rd_kafka_DescribeConfigs_result_resources(rd_kafka_event_DescribeConfigs_result(event), &count);
    const rd_kafka_ConfigEntry_t **entries =
        count ? rd_kafka_ConfigResource_configs(resources[0], &count) : NULL;
    for (size_t i = 0; i < count; i++)
        if (strcmp(rd_kafka_ConfigEntry_name(entries[i]), "max.message.bytes") == 0)
            return str_to_int(str_from(rd_kafka_ConfigEntry_value(entries[i])), limit);
    return false;
}

size_t topics_record_limit(rd_kafka_t *client, const struct settings *settings) {
    rd_kafka_ConfigResource_t *topic =
        rd_kafka_ConfigResource_new(RD_KAFKA_RESOURCE_TOPIC, settings->decisions_topic);
    rd_kafka_queue_t *queue = rd_kafka_queue_new(client);
    rd_kafka_DescribeConfigs(client, &topic, 1, NULL, queue);
    rd_kafka_event_t *event = rd_kafka_queue_poll(queue, kafka_timeout_ms(settings));
    int64_t limit;
    if (!find_limit(event, &limit)) {
        limit = KAFKA_DEFAULT_LIMIT;
        log_warning("the brokers do not tell max.message.bytes of %s, so 1 MiB is assumed",
                    settings->decisions_topic);
    }
    rd_kafka_event_destroy(event);
    rd_kafka_queue_destroy(queue);
    rd_kafka_ConfigResource_destroy(topic);
    return (size_t)(limit < settings->max_decision_bytes ? limit : settings->max_decision_bytes);
}
