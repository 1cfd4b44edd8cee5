// The calls of kafka_client.h that look up and create topics.
#include "producer/kafka_client.h"

#include "base/clock.h"

enum { PROBE_MS = 1500, RETRY_MS = 50 };

static void keep_first_error(rd_kafka_t *client, int code, const char *reason, void *opaque) {
    (void)client;
    struct error *cause = opaque;
    if (!cause->message[0] && code != RD_KAFKA_RESP_ERR__ALL_BROKERS_DOWN)
        error_format(cause, "%s", reason);
}

// A request that fails says only "transport failure". The cause, such as a wrong password, goes to the
// client's queue, which is its owner's to poll; so a client of our own connects once more to hear it.
static bool explain_unreachable(const struct settings *settings, rd_kafka_resp_err_t code,
                                struct error *error) {
    struct error cause = {0};
    rd_kafka_conf_t *conf = kafka_conf_new(settings, RD_KAFKA_PRODUCER, error);
    if (!conf)
        return false;
    rd_kafka_conf_set_error_cb(conf, keep_first_error);
    rd_kafka_conf_set_opaque(conf, &cause);
    rd_kafka_t *probe = kafka_client_new(RD_KAFKA_PRODUCER, conf, error);
    if (!probe)
        return false;
    int64_t deadline_ms = clock_monotonic_ms() + PROBE_MS;
    while (!cause.message[0] && clock_monotonic_ms() < deadline_ms)
        rd_kafka_poll(probe, RETRY_MS);
    rd_kafka_destroy(probe);
    return error_set(error, "cannot reach Kafka at %s: %s", settings->brokers,
                     cause.message[0] ? cause.message : rd_kafka_err2str(code));
}

struct topic_state {
    rd_kafka_resp_err_t code;
    int32_t partitions;
    bool led; // every partition has a leader
};

// Asks about all topics: asking about one by name can create it, with the brokers' default of partitions.
static bool describe(rd_kafka_t *client, const struct settings *settings, const char *topic,
                     struct topic_state *state, struct error *error) {
    const struct rd_kafka_metadata *metadata;
    rd_kafka_resp_err_t code = rd_kafka_metadata(client, 1, NULL, &metadata, kafka_timeout_ms(settings));
    if (code)
        return explain_unreachable(settings, code, error);
    *state = (struct topic_state){0};
    for (int i = 0; i < metadata->topic_cnt; i++) {
        const struct rd_kafka_metadata_topic *found = &metadata->topics[i];
        if (strcmp(found->topic, topic) != 0)
            continue;
        *state = (struct topic_state){found->err, found->partition_cnt, found->partition_cnt > 0};
        for (int p = 0; p < found->partition_cnt; p++)
            state->led = state->led && found->partitions[p].leader >= 0;
    }
    rd_kafka_metadata_destroy(metadata);
    return true;
}

bool kafka_partition_count(rd_kafka_t *client, const struct settings *settings, const char *topic,
                           int32_t *count, struct error *error) {
    struct topic_state state;
    if (!describe(client, settings, topic, &state, error))
        return false;
    if (state.code && state.partitions == 0)
        return error_set(error, "Kafka topic %s: %s", topic, rd_kafka_err2str(state.code));
    *count = state.partitions;
    return true;
}

bool kafka_topic_require(rd_kafka_t *client, const struct settings *settings, const char *topic,
                         int32_t *count, struct error *error) {
    if (!kafka_partition_count(client, settings, topic, count, error))
        return false;
    if (*count == 0)
        return error_set(error,
                         "Kafka at %s has no topic %s that this user may see; `interlock doctor` can "
                         "create it",
                         settings->brokers, topic);
    return true;
}

static bool check_created(rd_kafka_event_t *event, struct error *error) {
    if (!event)
        return error_set(error, "the brokers did not answer");
    if (rd_kafka_event_error(event))
        return error_set(error, "%s", rd_kafka_event_error_string(event));
    size_t count;
    const rd_kafka_topic_result_t **results =
        rd_kafka_CreateTopics_result_topics(rd_kafka_event_CreateTopics_result(event), &count);
    rd_kafka_resp_err_t code = count ? rd_kafka_topic_result_error(results[0]) : RD_KAFKA_RESP_ERR_NO_ERROR;
    if (code && code != RD_KAFKA_RESP_ERR_TOPIC_ALREADY_EXISTS)
        return error_set(error, "%s", rd_kafka_topic_result_error_string(results[0]));
    return true;
}

static bool request_topic(rd_kafka_t *client, const struct settings *settings,
                          const struct kafka_topic_plan *plan, struct error *error) {
    char reason[512];
    rd_kafka_NewTopic_t *topic =
        rd_kafka_NewTopic_new(plan->name, plan->partitions, plan->replicas, reason, sizeof reason);
    if (!topic)
        return error_set(error, "%s", reason);
    for (const char *const *pair = plan->config; pair && pair[0]; pair += 2)
        rd_kafka_NewTopic_set_config(topic, pair[0], pair[1]);
    rd_kafka_queue_t *queue = rd_kafka_queue_new(client);
    rd_kafka_CreateTopics(client, &topic, 1, NULL, queue);
    rd_kafka_event_t *event = rd_kafka_queue_poll(queue, kafka_timeout_ms(settings));
    bool ok = check_created(event, error);
    rd_kafka_event_destroy(event);
    rd_kafka_queue_destroy(queue);
    rd_kafka_NewTopic_destroy(topic);
    return ok;
}

bool kafka_topic_create(rd_kafka_t *client, const struct settings *settings,
                        const struct kafka_topic_plan *plan, struct error *error) {
    if (!request_topic(client, settings, plan, error))
        return error_wrap(error, "cannot create Kafka topic %s", plan->name);
    int64_t deadline_ms = clock_monotonic_ms() + kafka_timeout_ms(settings);
    for (struct topic_state state; describe(client, settings, plan->name, &state, error);) {
        if (state.led)
            return true;
        if (clock_monotonic_ms() >= deadline_ms)
            return error_set(error, "Kafka topic %s has a partition without a leader", plan->name);
        clock_sleep_ms(RETRY_MS);
    }
    return false;
}
