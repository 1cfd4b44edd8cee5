// The doctor's checks of the brokers and the topics.
#include "consumer/doctor/exam.h"

#include "base/duration.h"
#include "consumer/serve/topics.h"
#include "schemas/decision_codec.h"

struct topic_config {
    const rd_kafka_ConfigEntry_t **entries;
    size_t count;
};

static str config_text(struct topic_config config, const char *name) {
    for (size_t i = 0; i < config.count; i++)
        if (strcmp(rd_kafka_ConfigEntry_name(config.entries[i]), name) == 0)
            return str_from(rd_kafka_ConfigEntry_value(config.entries[i]));
    return STR("");
}

// -1, which Kafka uses for "no limit", when it is not stated.
static int64_t config_number(struct topic_config config, const char *name) {
    int64_t number;
    return str_to_int(config_text(config, name), &number) ? number : -1;
}

static const char *alter(struct exam *exam, const char *topic, const char *property) {
    return arena_printf(exam->arena,
                        "kafka-configs.sh --bootstrap-server %s --alter --topic %s --add-config %s",
                        exam->settings->brokers, topic, property)
        .ptr;
}

static void exam_compaction(struct exam *exam, const char *topic, struct topic_config config) {
    if (str_contains(config_text(config, "cleanup.policy"), STR("compact")))
        exam_report(exam, "retention", FINDING_PROBLEM, alter(exam, topic, "cleanup.policy=delete"),
                    "%s is compacted, which drops all but each agent's last record", topic);
}

static void exam_retention(struct exam *exam, const char *topic, struct topic_config config) {
    int64_t kept_ms = config_number(config, "retention.ms");
    const char *needed = duration_text(exam->arena, exam->history_ms).ptr;
    exam_report(exam, "retention", kept_ms >= 0 && kept_ms < exam->history_ms ? FINDING_PROBLEM : FINDING_OK,
                alter(exam, topic, "retention.ms=-1"),
                "%s keeps records for %s; a rebuild of the ledger needs %s", topic,
                kept_ms < 0 ? "ever" : duration_text(exam->arena, kept_ms).ptr, needed);
    if (config_number(config, "retention.bytes") >= 0)
        exam_report(exam, "retention", FINDING_WARNING, alter(exam, topic, "retention.bytes=-1"),
                    "%s is cut by size too, so a busy day may leave less than %s", topic, needed);
}

static void exam_decisions_config(struct exam *exam, const char *topic, struct topic_config config,
                                  int replicas) {
    exam_retention(exam, topic, config);
    int64_t largest = config_number(config, "max.message.bytes"),
            needed = exam->settings->max_record_bytes + DECISION_MARGIN_BYTES;
    if (largest >= 0 && largest < needed)
        exam_report(
            exam, "topics", FINDING_WARNING,
            alter(exam, topic, arena_printf(exam->arena, "max.message.bytes=%lld", (long long)needed).ptr),
            "%s cannot hold the decision on a record of max_record_size, so the largest actions get an ERROR",
            topic);
    if (str_is(config_text(config, "unclean.leader.election.enable"), "true"))
        exam_report(exam, "durability", FINDING_PROBLEM,
                    alter(exam, topic, "unclean.leader.election.enable=false"),
                    "%s may elect a leader that lacks committed decisions", topic);
    if (replicas < 2)
        exam_report(exam, "durability", FINDING_WARNING,
                    "in production, give it 3 replicas and min.insync.replicas=2",
                    "%s has one replica, so a lost disk loses decisions", topic);
    else if (config_number(config, "min.insync.replicas") == 1)
        exam_report(exam, "durability", FINDING_WARNING, alter(exam, topic, "min.insync.replicas=2"),
                    "%s may commit a decision that only one broker holds", topic);
}

static bool read_config(rd_kafka_event_t *event, struct topic_config *config, struct error *error) {
    if (!event)
        return error_set(error, "the brokers did not answer");
    if (rd_kafka_event_error(event))
        return error_set(error, "%s", rd_kafka_event_error_string(event));
    size_t count;
    const rd_kafka_ConfigResource_t **resources =
        rd_kafka_DescribeConfigs_result_resources(rd_kafka_event_DescribeConfigs_result(event), &count);
    if (count != 1)
        return error_set(error, "the brokers did not describe it");
    if (rd_kafka_ConfigResource_error(resources[0]))
        return error_set(error, "%s", rd_kafka_err2str(rd_kafka_ConfigResource_error(resources[0])));
    config->entries = rd_kafka_ConfigResource_configs(resources[0], &config->count);
    return true;
}

static void exam_config(struct exam *exam, rd_kafka_t *client, const char *topic, int replicas) {
    rd_kafka_ConfigResource_t *resource = rd_kafka_ConfigResource_new(RD_KAFKA_RESOURCE_TOPIC, topic);
    rd_kafka_queue_t *queue = rd_kafka_queue_new(client);
    rd_kafka_DescribeConfigs(client, &resource, 1, NULL, queue);
    rd_kafka_event_t *event = rd_kafka_queue_poll(queue, kafka_timeout_ms(exam->settings));
    struct topic_config config;
    struct error error;
    if (read_config(event, &config, &error)) {
        exam_compaction(exam, topic, config);
        if (strcmp(topic, exam->settings->decisions_topic) == 0)
            exam_decisions_config(exam, topic, config, replicas);
    } else {
        exam_report(exam, "retention", FINDING_WARNING, "allow this user DescribeConfigs on the topic",
                    "cannot read the properties of %s: %s", topic, error.message);
    }
    rd_kafka_event_destroy(event);
    rd_kafka_queue_destroy(queue);
    rd_kafka_ConfigResource_destroy(resource);
}

// Returns its number of partitions, which is 0 when it is missing.
static int exam_topic(struct exam *exam, rd_kafka_t *client, const struct rd_kafka_metadata *cluster,
                      const char *name) {
    const struct rd_kafka_metadata_topic *topic = NULL;
    for (int i = 0; i < cluster->topic_cnt; i++)
        if (strcmp(cluster->topics[i].topic, name) == 0 && cluster->topics[i].partition_cnt > 0)
            topic = &cluster->topics[i];
    if (!topic) {
        exam_report(exam, "topics", FINDING_PROBLEM, "run `interlock doctor --create-topics`",
                    "there is no topic %s that this user may see", name);
        return 0;
    }
    int leaderless = 0;
    for (int i = 0; i < topic->partition_cnt; i++)
        leaderless += topic->partitions[i].leader < 0;
    exam_report(exam, "topics", leaderless ? FINDING_PROBLEM : FINDING_OK, "start the brokers that are down",
                "%s has a leader for %d of %d partitions", name, topic->partition_cnt - leaderless,
                topic->partition_cnt);
    exam_config(exam, client, name, topic->partitions[0].replica_cnt);
    return topic->partition_cnt;
}

static void exam_topics(struct exam *exam, rd_kafka_t *client) {
    const struct settings *settings = exam->settings;
    const struct rd_kafka_metadata *cluster;
    rd_kafka_resp_err_t code = rd_kafka_metadata(client, 1, NULL, &cluster, kafka_timeout_ms(settings));
    if (code) {
        exam_report(exam, "topics", FINDING_PROBLEM, "try again", "cannot list them: %s",
                    rd_kafka_err2str(code));
        return;
    }
    int actions = exam_topic(exam, client, cluster, settings->actions_topic);
    int decisions = exam_topic(exam, client, cluster, settings->decisions_topic);
    if (decisions && decisions < actions)
        exam_report(exam, "topics", FINDING_PROBLEM,
                    arena_printf(exam->arena,
                                 "kafka-topics.sh --bootstrap-server %s --alter --topic %s --partitions %d",
                                 settings->brokers, settings->decisions_topic, actions)
                        .ptr,
                    "%s has fewer partitions than %s", settings->decisions_topic, settings->actions_topic);
    rd_kafka_metadata_destroy(cluster);
}

void exam_kafka(struct exam *exam, bool create_topics) {
    const struct settings *settings = exam->settings;
    struct error error;
    rd_kafka_conf_t *conf = kafka_conf_new(settings, RD_KAFKA_PRODUCER, &error);
    rd_kafka_t *client = conf ? kafka_client_new(RD_KAFKA_PRODUCER, conf, &error) : NULL;
    int32_t partitions;
    if (client && kafka_partition_count(client, settings, settings->actions_topic, &partitions, &error)) {
        exam_report(exam, "brokers", FINDING_OK, NULL, "Kafka at %s answers", settings->brokers);
        if (create_topics && !topics_prepare(client, settings, &error))
            exam_problem(exam, "topics", &error, "allow this user to create topics, or have them created");
        exam_topics(exam, client);
    } else {
        exam_problem(exam, "brokers", &error, "check that they run, and the settings brokers and kafka_*");
    }
    if (client)
        rd_kafka_destroy(client);
}
