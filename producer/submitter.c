#include "producer/submitter.h"

#include "producer/kafka_client.h"
#include "schemas/action_codec.h"

#include <stdio.h>
#include <stdlib.h>

// A record may take this many times `kafka_timeout` to arrive, which rides out a change of leader.
enum { PATIENCE = 3, POLL_MS = 100, LARGEST_BYTES = 900 << 20 };

struct submitter {
    const struct settings *settings;
    rd_kafka_t *client;
    rd_kafka_topic_t *topic;
    size_t failed_count;         // since the last flush
    rd_kafka_resp_err_t failure; // the first of those
};

static void on_delivery(rd_kafka_t *client, const rd_kafka_message_t *message, void *opaque) {
    (void)client;
    struct submitter *submitter = opaque;
    struct delivery *delivery = message->_private;
    if (message->err && submitter->failed_count++ == 0)
        submitter->failure = message->err;
    if (delivery)
        *delivery = (struct delivery){message->partition, message->offset};
}

static bool connect_client(struct submitter *submitter, struct error *error) {
    const struct settings *settings = submitter->settings;
    rd_kafka_conf_t *conf = kafka_conf_new(settings, RD_KAFKA_PRODUCER, error);
    if (!conf)
        return false;
    char timeout[32], size[32];
    int64_t max_bytes =
        settings->max_record_bytes < LARGEST_BYTES ? settings->max_record_bytes : LARGEST_BYTES;
    snprintf(size, sizeof size, "%lld", (long long)max_bytes + SUBMITTER_MAX_RECORD_BYTES);
    snprintf(timeout, sizeof timeout, "%d", PATIENCE * kafka_timeout_ms(settings));
    if (!kafka_conf_default(conf, settings, "message.timeout.ms", timeout, error) ||
        !kafka_conf_default(conf, settings, "message.max.bytes", size, error)) {
        rd_kafka_conf_destroy(conf);
        return false;
    }
    rd_kafka_conf_set_dr_msg_cb(conf, on_delivery);
    rd_kafka_conf_set_opaque(conf, submitter);
    submitter->client = kafka_client_new(RD_KAFKA_PRODUCER, conf, error);
    int32_t partition_count;
    if (!submitter->client ||
        !kafka_topic_require(submitter->client, settings, settings->actions_topic, &partition_count, error))
        return false;
    submitter->topic = rd_kafka_topic_new(submitter->client, settings->actions_topic, NULL);
    return submitter->topic || error_set(error, "Kafka topic %s: %s", settings->actions_topic,
                                         rd_kafka_err2str(rd_kafka_last_error()));
}

struct submitter *submitter_open(const struct settings *settings, struct error *error) {
    struct submitter *submitter = MEMORY_NEW(struct submitter);
    submitter->settings = settings;
    if (connect_client(submitter, error))
        return submitter;
    submitter_close(submitter);
    return NULL;
}

void submitter_close(struct submitter *submitter) {
    if (!submitter)
        return;
    if (submitter->topic)
        rd_kafka_topic_destroy(submitter->topic);
    if (submitter->client) {
        rd_kafka_purge(submitter->client, RD_KAFKA_PURGE_F_QUEUE | RD_KAFKA_PURGE_F_INFLIGHT);
        rd_kafka_destroy(submitter->client);
    }
    free(submitter);
}

bool submitter_send(struct submitter *submitter, str agent, str record, const struct submitter_header *header,
                    struct delivery *delivery, struct error *error) {
    // A record without an agent gets the empty key, not none, so that such records keep their order too.
    const rd_kafka_vu_t parts[] = {
        {RD_KAFKA_VTYPE_RKT, {.rkt = submitter->topic}},
        {RD_KAFKA_VTYPE_MSGFLAGS, {.i = RD_KAFKA_MSG_F_COPY}},
        {RD_KAFKA_VTYPE_KEY, {.mem = {(void *)(agent.len ? agent.ptr : ""), agent.len}}},
        {RD_KAFKA_VTYPE_VALUE, {.mem = {(void *)record.ptr, record.len}}},
        {RD_KAFKA_VTYPE_OPAQUE, {.ptr = delivery}},
        {RD_KAFKA_VTYPE_HEADER,
         {.header = {header ? header->name : NULL, header ? header->value.ptr : NULL,
                     header ? (ssize_t)header->value.len : 0}}},
    };
    for (;;) {
        rd_kafka_error_t *failure = rd_kafka_produceva(submitter->client, parts, COUNT_OF(parts) - !header);
        if (!failure)
            return true;
        rd_kafka_resp_err_t code = rd_kafka_error_code(failure);
        rd_kafka_error_destroy(failure);
        if (code != RD_KAFKA_RESP_ERR__QUEUE_FULL)
            return error_set(error, "cannot publish to Kafka topic %s: %s",
                             submitter->settings->actions_topic, rd_kafka_err2str(code));
        rd_kafka_poll(submitter->client, POLL_MS);
        if (submitter->failed_count)
            return submitter_flush(submitter, error);
    }
}

bool submitter_send_signed(struct submitter *submitter, const struct action *action,
                           struct delivery *delivery, struct error *error) {
    struct buf record = {0};
    action_write_json(&record, action);
    bool ok = submitter_send(submitter, action->agent, buf_str(&record), NULL, delivery, error);
    buf_free(&record);
    return ok;
}

bool submitter_flush(struct submitter *submitter, struct error *error) {
    // Each record's own time-out bounds this wait.
    while (rd_kafka_flush(submitter->client, POLL_MS) == RD_KAFKA_RESP_ERR__TIMED_OUT)
        continue;
    size_t failed_count = submitter->failed_count;
    submitter->failed_count = 0;
    return failed_count == 0 ||
           error_set(error, "Kafka did not acknowledge %zu of the records for topic %s: %s", failed_count,
                     submitter->settings->actions_topic, rd_kafka_err2str(submitter->failure));
}
