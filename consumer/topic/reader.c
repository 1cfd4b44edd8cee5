#include "consumer/topic/reader.h"

#include "base/clock.h"
#include "producer/kafka_client.h"
#include "reconcile/trust/stamp.h"

#include <stdlib.h>

// With an end in sight, silence for this many times `kafka_timeout` means that the brokers are gone.
enum { PATIENCE = 3, RETRY_MS = 50 };

struct topic_reader {
    const struct settings *settings;
    char *topic;
    rd_kafka_t *client;
    rd_kafka_topic_t *handle;
    rd_kafka_queue_t *queue;
    rd_kafka_message_t *message; // behind the last record
    int32_t partition_count;
    struct span {
        int64_t start, end; // offsets; `end` is INT64_MAX without a bound
        bool open;
    } * spans;
    int32_t open_count;
    bool bounded;
    int64_t silent_ms; // spent in waiting since the last message
};

bool topic_mark_parse(const char *text, struct topic_mark *mark, struct error *error) {
    if (str_to_int(str_from(text), &mark->value) && mark->value >= 0)
        mark->kind = TOPIC_MARK_OFFSET;
    else if (strchr(text, ':') && clock_parse(str_from(text), &mark->value))
        mark->kind = TOPIC_MARK_TIME;
    else
        return error_set(error, "\"%s\" is neither an offset nor a time such as 2026-01-05T10:00:00Z", text);
    return true;
}

static rd_kafka_resp_err_t ask_offsets(struct topic_reader *reader, int64_t time_ms, int64_t *offsets) {
    rd_kafka_topic_partition_list_t *list = rd_kafka_topic_partition_list_new(reader->partition_count);
    for (int32_t p = 0; p < reader->partition_count; p++)
        rd_kafka_topic_partition_list_add(list, reader->topic, p)->offset = time_ms;
    rd_kafka_resp_err_t code =
        rd_kafka_offsets_for_times(reader->client, list, kafka_timeout_ms(reader->settings));
    for (int i = 0; !code && i < list->cnt; i++) {
        code = list->elems[i].err;
        offsets[list->elems[i].partition] = list->elems[i].offset;
    }
    rd_kafka_topic_partition_list_destroy(list);
    return code;
}

// Every partition's offset for a time, or for RD_KAFKA_OFFSET_BEGINNING or RD_KAFKA_OFFSET_END, which the
// protocol takes as times. The end is that of the committed records. A time past the last record gives -1.
static bool list_offsets(struct topic_reader *reader, int64_t time_ms, int64_t *offsets,
                         struct error *error) {
    int64_t deadline_ms = clock_monotonic_ms() + reader->settings->kafka_timeout_ms;
    // A partition that is new, or is changing its leader, fails for a moment.
    for (rd_kafka_resp_err_t code; (code = ask_offsets(reader, time_ms, offsets)) != 0;
         clock_sleep_ms(RETRY_MS))
        if (clock_monotonic_ms() >= deadline_ms)
            return error_set(error, "cannot find the offsets of Kafka topic %s: %s", reader->topic,
                             rd_kafka_err2str(code));
    return true;
}

// Sets `offsets` to a mark that is not NONE, kept within each span.
static bool resolve_mark(struct topic_reader *reader, struct topic_mark mark, int64_t *offsets,
                         struct error *error) {
    if (mark.kind == TOPIC_MARK_TIME && !list_offsets(reader, mark.value, offsets, error))
        return false;
    for (int32_t p = 0; p < reader->partition_count; p++) {
        const struct span *span = &reader->spans[p];
        int64_t offset = mark.kind == TOPIC_MARK_OFFSET ? mark.value : offsets[p];
        if (mark.kind == TOPIC_MARK_END || offset < 0 || offset > span->end)
            offset = span->end;
        offsets[p] = offset < span->start ? span->start : offset;
    }
    return true;
}

static bool find_spans(struct topic_reader *reader, struct topic_mark from, struct topic_mark to,
                       struct error *error) {
    size_t count = (size_t)reader->partition_count;
    int64_t *starts = memory_zalloc(2 * count, sizeof *starts), *ends = starts + count;
    bool ok = list_offsets(reader, RD_KAFKA_OFFSET_BEGINNING, starts, error) &&
              list_offsets(reader, RD_KAFKA_OFFSET_END, ends, error);
    for (size_t p = 0; p < count; p++)
        reader->spans[p] = (struct span){.start = starts[p], .end = ends[p]};
    ok = ok && (from.kind == TOPIC_MARK_NONE || resolve_mark(reader, from, starts, error)) &&
         (to.kind == TOPIC_MARK_NONE || resolve_mark(reader, to, ends, error));
    for (size_t p = 0; p < count; p++)
        reader->spans[p] = (struct span){.start = starts[p], .end = reader->bounded ? ends[p] : INT64_MAX};
    free(starts);
    return ok;
}

static bool start_fetching(struct topic_reader *reader, struct error *error) {
    reader->handle = rd_kafka_topic_new(reader->client, reader->topic, NULL);
    reader->queue = rd_kafka_queue_new(reader->client);
    for (int32_t p = 0; p < reader->partition_count; p++) {
        struct span *span = &reader->spans[p];
        if (span->start >= span->end)
            continue;
        if (!reader->handle || rd_kafka_consume_start_queue(reader->handle, p, span->start, reader->queue))
            return error_set(error, "cannot read Kafka topic %s: %s", reader->topic,
                             rd_kafka_err2str(rd_kafka_last_error()));
        span->open = true;
        reader->open_count++;
    }
    return true;
}

static bool connect_client(struct topic_reader *reader, struct error *error) {
    rd_kafka_conf_t *conf = kafka_conf_new(reader->settings, RD_KAFKA_CONSUMER, error);
    if (!conf)
        return false;
    // Without a group, librdkafka's per-topic default would keep offsets in a file.
    if (!kafka_conf_set(conf, "enable.partition.eof", reader->bounded ? "true" : "false", error) ||
        !kafka_conf_set(conf, "auto.commit.enable", "false", error)) {
        rd_kafka_conf_destroy(conf);
        return false;
    }
    reader->client = kafka_client_new(RD_KAFKA_CONSUMER, conf, error);
    if (!reader->client || !kafka_topic_require(reader->client, reader->settings, reader->topic,
                                                &reader->partition_count, error))
        return false;
    reader->spans = memory_zalloc((size_t)reader->partition_count, sizeof *reader->spans);
    return true;
}

static struct topic_reader *reader_new(const struct settings *settings, const char *topic, bool bounded) {
    struct topic_reader *reader = MEMORY_NEW(struct topic_reader);
    *reader = (struct topic_reader){.settings = settings, .topic = memory_strdup(topic), .bounded = bounded};
    return reader;
}

struct topic_reader *topic_reader_open(const struct settings *settings, const char *topic,
                                       struct topic_mark from, struct topic_mark to, struct error *error) {
    struct topic_reader *reader = reader_new(settings, topic, to.kind != TOPIC_MARK_NONE);
    if (connect_client(reader, error) && find_spans(reader, from, to, error) && start_fetching(reader, error))
        return reader;
    topic_reader_close(reader);
    return NULL;
}

struct topic_reader *topic_reader_open_spans(const struct settings *settings, const char *topic,
                                             const struct topic_span *spans, int32_t count,
                                             struct error *error) {
    struct topic_reader *reader = reader_new(settings, topic, true);
    bool ok = connect_client(reader, error);
    for (int32_t p = 0; ok && p < count; p++)
        if (p < reader->partition_count)
            reader->spans[p] = (struct span){.start = spans[p].start, .end = spans[p].end};
        else if (spans[p].start < spans[p].end)
            ok = error_set(error, "Kafka topic %s has no partition %d", topic, p);
    if (ok && start_fetching(reader, error))
        return reader;
    topic_reader_close(reader);
    return NULL;
}

static void close_span(struct topic_reader *reader, int32_t partition) {
    if (!reader->spans[partition].open)
        return;
    reader->spans[partition].open = false;
    reader->open_count--;
    rd_kafka_consume_stop(reader->handle, partition);
}

static void drop_message(struct topic_reader *reader) {
    if (reader->message)
        rd_kafka_message_destroy(reader->message);
    reader->message = NULL;
}

void topic_reader_close(struct topic_reader *reader) {
    if (!reader)
        return;
    drop_message(reader);
    for (int32_t p = 0; reader->spans && p < reader->partition_count; p++)
        close_span(reader, p);
    if (reader->queue)
        rd_kafka_queue_destroy(reader->queue);
    if (reader->handle)
        rd_kafka_topic_destroy(reader->handle);
    if (reader->client)
        rd_kafka_destroy(reader->client);
    free(reader->spans);
    free(reader->topic);
    free(reader);
}

struct topic_record topic_record_from(const rd_kafka_message_t *message) {
    struct topic_record record = {
        .partition = message->partition,
        .offset = message->offset,
        .time_ms = rd_kafka_message_timestamp(message, NULL),
        .key = {message->key, message->key ? message->key_len : 0},
        .value = {message->payload, message->payload ? message->len : 0},
    };
    rd_kafka_headers_t *headers;
    const void *stamp;
    size_t size;
    if (!rd_kafka_message_headers(message, &headers) &&
        !rd_kafka_header_get_last(headers, STAMP_HEADER, &stamp, &size) && stamp)
        record.stamp = (str){stamp, size};
    return record;
}

static enum topic_read note_silence(struct topic_reader *reader, int waited_ms, struct error *error) {
    rd_kafka_poll(reader->client, 0);
    reader->silent_ms += waited_ms;
    if (!reader->bounded || reader->silent_ms < PATIENCE * reader->settings->kafka_timeout_ms)
        return TOPIC_IDLE;
    error_format(error, "Kafka at %s stopped answering before the end of topic %s", reader->settings->brokers,
                 reader->topic);
    return TOPIC_FAILED;
}

enum topic_read topic_reader_next(struct topic_reader *reader, int timeout_ms, struct topic_record *record,
                                  struct error *error) {
    for (drop_message(reader); reader->open_count > 0; drop_message(reader)) {
        const rd_kafka_message_t *message = reader->message =
            rd_kafka_consume_queue(reader->queue, timeout_ms);
        if (!message)
            return note_silence(reader, timeout_ms, error);
        reader->silent_ms = 0;
        bool at_end = message->err == RD_KAFKA_RESP_ERR__PARTITION_EOF;
        if (message->err && !at_end) {
            error_format(error, "cannot read Kafka topic %s: %s", reader->topic,
                         rd_kafka_message_errstr(message));
            return TOPIC_FAILED;
        }
        const struct span *span = &reader->spans[message->partition];
        bool wanted = !at_end && span->open && message->offset < span->end;
        // Transaction markers leave gaps, so the offset before the end may never come: then EOF tells.
        if (message->offset + !at_end >= span->end)
            close_span(reader, message->partition);
        if (wanted) {
            *record = topic_record_from(message);
            return TOPIC_RECORD;
        }
    }
    return TOPIC_END;
}
