#include "producer/publisher_transaction.h"

#include "base/clock.h"
#include "base/fault.h"
#include "base/memory.h"
#include "base/stop.h"
#include "producer/kafka_client.h"

#include <stdio.h>
#include <stdlib.h>

enum { LARGEST_BATCH_BYTES = 1000000, RECORD_FRAME_BYTES = 64, BATCH_FRAME_BYTES = 512 };
enum { INIT_SLICE_MS = 1000, ABORT_MS = 2000 };

// Without a time-out, a call waits for as long as the brokers are away, and a stop waits with it. One that
// times out may still succeed, which is safe because this producer then makes no further transaction.
static int patience_ms(const struct transactor *transactor) {
    return (int)transactor->config->settings->transaction_timeout_ms;
}

static void on_delivery(rd_kafka_t *client, const rd_kafka_message_t *message, void *opaque) {
    (void)client;
    struct transactor *transactor = opaque;
    if (message->err && !transactor->undelivered)
        transactor->undelivered = message->err;
}

static bool set_number(rd_kafka_conf_t *conf, const char *name, int64_t value, struct error *error) {
    char text[24];
    snprintf(text, sizeof text, "%lld", (long long)value);
    return kafka_conf_set(conf, name, text, error);
}

// The topic's limit holds for a batch of records as for one.
static size_t batch_bytes(const struct publisher_config *config) {
    return config->max_record_bytes < LARGEST_BATCH_BYTES ? config->max_record_bytes : LARGEST_BATCH_BYTES;
}

static bool configure(rd_kafka_conf_t *conf, const struct publisher_config *config, struct error *error) {
    const struct settings *settings = config->settings;
    // The linger lets a round become one request, and the caller bounds the backlog.
    return kafka_conf_default(conf, settings, "linger.ms", "3", error) &&
           kafka_conf_default(conf, settings, "retry.backoff.ms", "5", error) &&
           kafka_conf_set(conf, "transactional.id", config->transactional_id, error) &&
           kafka_conf_set(conf, "queue.buffering.max.messages", "10000000", error) &&
           kafka_conf_set(conf, "message.max.bytes", "1000000000", error) &&
           set_number(conf, "batch.size", (int64_t)batch_bytes(config), error) &&
           set_number(conf, "transaction.timeout.ms", settings->transaction_timeout_ms, error);
}

static bool passed(rd_kafka_error_t *failure, const char *step, struct error *error) {
    if (!failure)
        return true;
    error_format(error, "cannot %s in Kafka: %s", step, rd_kafka_error_string(failure));
    rd_kafka_error_destroy(failure);
    return false;
}

static bool init_transactions(struct transactor *transactor, struct error *error) {
    int64_t deadline_ms = clock_monotonic_ms() + transactor->config->settings->kafka_timeout_ms;
    for (;;) {
        rd_kafka_error_t *failure = rd_kafka_init_transactions(transactor->client, INIT_SLICE_MS);
        if (!failure || !rd_kafka_error_is_retriable(failure) || stop_requested() ||
            clock_monotonic_ms() >= deadline_ms)
            return passed(failure, "set up transactions", error);
        rd_kafka_error_destroy(failure);
    }
}

bool transactor_open(struct transactor *transactor, const struct publisher_config *config,
                     struct error *error) {
    const struct settings *settings = config->settings;
    *transactor = (struct transactor){.config = config};
    rd_kafka_conf_t *conf = kafka_conf_new(settings, RD_KAFKA_PRODUCER, error);
    if (!conf)
        return false;
    if (!configure(conf, config, error)) {
        rd_kafka_conf_destroy(conf);
        return false;
    }
    rd_kafka_conf_set_dr_msg_cb(conf, on_delivery);
    rd_kafka_conf_set_opaque(conf, transactor);
    transactor->client = kafka_client_new(RD_KAFKA_PRODUCER, conf, error);
    if (!transactor->client)
        return false;
    transactor->topic = rd_kafka_topic_new(transactor->client, settings->decisions_topic, NULL);
    if (!transactor->topic)
        return error_set(error, "Kafka topic %s: %s", settings->decisions_topic,
                         rd_kafka_err2str(rd_kafka_last_error()));
    // Asking first opens a connection. Without one, librdkafka sleeps before it looks for the coordinator.
    int32_t partitions;
    return kafka_topic_require(transactor->client, settings, settings->decisions_topic, &partitions, error) &&
           init_transactions(transactor, error);
}

void transactor_close(struct transactor *transactor) {
    if (transactor->topic)
        rd_kafka_topic_destroy(transactor->topic);
    if (transactor->client)
        rd_kafka_destroy(transactor->client);
}

static rd_kafka_resp_err_t produce(struct transactor *transactor, int32_t partition,
                                   const struct parcel_record *record) {
    void *key = record->key.len ? (void *)record->key.ptr : NULL, *value = (void *)record->value.ptr;
    if (!record->traceparent.len)
        return rd_kafka_produce(transactor->topic, partition, 0, value, record->value.len, key,
                                record->key.len, NULL)
                   ? rd_kafka_last_error()
                   : RD_KAFKA_RESP_ERR_NO_ERROR;
    return rd_kafka_producev(
        transactor->client, RD_KAFKA_V_RKT(transactor->topic), RD_KAFKA_V_PARTITION(partition),
        RD_KAFKA_V_VALUE(value, record->value.len), RD_KAFKA_V_KEY(key, record->key.len),
        RD_KAFKA_V_HEADER(TRACEPARENT_HEADER, record->traceparent.ptr, (ssize_t)record->traceparent.len),
        RD_KAFKA_V_END);
}

static bool check_records(const struct transactor *transactor, rd_kafka_resp_err_t code,
                          struct error *error) {
    return !code || error_set(error, "cannot publish to Kafka topic %s: %s",
                              transactor->config->settings->decisions_topic, rd_kafka_err2str(code));
}

static bool await_deliveries(struct transactor *transactor, struct error *error) {
    rd_kafka_resp_err_t code = rd_kafka_flush(transactor->client, patience_ms(transactor));
    return check_records(transactor, transactor->undelivered ? transactor->undelivered : code, error);
}

// Produces up to one request for each partition. `filled` has a zero for each.
static bool produce_round(struct transactor *transactor, struct parcel *parcels, size_t *filled, bool *more,
                          struct error *error) {
    size_t limit = batch_bytes(transactor->config);
    *more = false;
    for (struct parcel *parcel = parcels; parcel; parcel = parcel->next) {
        size_t *bytes = &filled[parcel->partition];
        for (; parcel->produced < parcel->count; parcel->produced++) {
            const struct parcel_record *record = &parcel->records[parcel->produced];
            bool first = !*bytes;
            // Counted even if it must wait, so that no later record of the partition overtakes it.
            *bytes += record->key.len + record->value.len + record->traceparent.len + RECORD_FRAME_BYTES;
            if (!first && *bytes + BATCH_FRAME_BYTES > limit)
                break;
            if (!check_records(transactor, produce(transactor, parcel->partition, record), error))
                return false;
        }
        *more |= parcel->produced < parcel->count;
    }
    return true;
}

// librdkafka has one request in flight for a partition, and its thread spins while more records wait behind
// that. So they wait here. The last round is left in flight.
static bool produce_all(struct transactor *transactor, struct parcel *parcels, struct error *error) {
    size_t partitions = 0;
    for (const struct parcel *parcel = parcels; parcel; parcel = parcel->next)
        if ((size_t)parcel->partition >= partitions)
            partitions = (size_t)parcel->partition + 1;
    bool ok = true;
    for (bool more = true; ok && more;) {
        size_t *filled = memory_zalloc(partitions, sizeof *filled);
        ok = produce_round(transactor, parcels, filled, &more, error) &&
             (!more || await_deliveries(transactor, error));
        free(filled);
    }
    return ok;
}

static bool send_offsets(struct transactor *transactor, const struct parcel *parcels,
                         const rd_kafka_consumer_group_metadata_t *group, struct error *error) {
    const char *topic = transactor->config->settings->actions_topic;
    rd_kafka_topic_partition_list_t *offsets = rd_kafka_topic_partition_list_new(0);
    for (const struct parcel *parcel = parcels; parcel; parcel = parcel->next) {
        rd_kafka_topic_partition_t *entry =
            rd_kafka_topic_partition_list_find(offsets, topic, parcel->partition);
        if (!entry)
            entry = rd_kafka_topic_partition_list_add(offsets, topic, parcel->partition);
        entry->offset = parcel->next_offset;
        entry->metadata_size = parcel->note.len;
        entry->metadata = memcpy(memory_resize(entry->metadata, parcel->note.len, 1), parcel->note.ptr,
                                 parcel->note.len); // the list frees it
    }
    bool ok = passed(
        rd_kafka_send_offsets_to_transaction(transactor->client, offsets, group, patience_ms(transactor)),
        "commit offsets", error);
    rd_kafka_topic_partition_list_destroy(offsets);
    return ok;
}

static bool prepare(struct transactor *transactor, struct parcel *parcels,
                    const rd_kafka_consumer_group_metadata_t *group, struct error *error) {
    const struct publisher_config *config = transactor->config;
    if (!produce_all(transactor, parcels, error))
        return false;
    fault_point("after_produce");
    if (group && !fault_without("group_check") && !send_offsets(transactor, parcels, group, error))
        return false;
    if (!await_deliveries(transactor, error))
        return false;
    fault_point("before_confirm");
    return fault_without("confirm") || config->confirm(config->context, error);
}

bool transactor_publish(struct transactor *transactor, struct parcel *parcels,
                        const rd_kafka_consumer_group_metadata_t *group, struct error *error) {
    fault_point("before_transaction");
    if (!passed(rd_kafka_begin_transaction(transactor->client), "begin a transaction", error))
        return false;
    bool may_abort = true;
    if (prepare(transactor, parcels, group, error)) {
        fault_point("before_kafka_commit");
        rd_kafka_error_t *failure = rd_kafka_commit_transaction(transactor->client, patience_ms(transactor));
        may_abort = rd_kafka_error_txn_requires_abort(failure);
        if (passed(failure, "commit a transaction", error)) {
            fault_point("after_kafka_commit");
            return true;
        }
    }
    // This only spares readers the wait: the id's next holder, or the time-out, would abort it too.
    if (may_abort)
        rd_kafka_error_destroy(rd_kafka_abort_transaction(transactor->client, ABORT_MS));
    return false;
}
