#include "consumer/serve/session_private.h"

#include "base/clock.h"
#include "base/log.h"
#include "consumer/topic/reader.h"

// What a node's lanes may hold. Each record costs a few kilobytes beyond the bytes that are counted.
enum { MOST_PENDING = 8192, MOST_PENDING_BYTES = 32 << 20 };
enum { TRACEPARENT_SIZE = 55, LONGEST_TRACEPARENT = 256, DEFER_MS = 500, NUDGE_MS = 2 };

// The start of every version of W3C's form: 00-32 digits-16 digits-00. Later ones may go on after a dash.
static bool is_traceparent(str text) {
    if (text.len < TRACEPARENT_SIZE || text.len > LONGEST_TRACEPARENT)
        return false;
    for (size_t i = 0; i < text.len; i++) {
        char letter = text.ptr[i];
        bool dash = i == 2 || i == 35 || i == 52 || i == TRACEPARENT_SIZE;
        bool digit = (letter >= '0' && letter <= '9') || (letter >= 'a' && letter <= 'f');
        if (dash ? letter != '-' : i < TRACEPARENT_SIZE ? !digit : letter <= ' ' || letter > '~')
            return false;
    }
    return true;
}

static str find_traceparent(const rd_kafka_message_t *message) {
    rd_kafka_headers_t *headers;
    const void *value;
    size_t size;
    if (rd_kafka_message_headers(message, &headers) ||
        rd_kafka_header_get_last(headers, TRACEPARENT_HEADER, &value, &size) || !value)
        return (str){0};
    return is_traceparent((str){value, size}) ? (str){value, size} : (str){0};
}

// `cause` holds the refusal's message.
static void check_stamp(const struct session *session, str stamp, int64_t now_ms, struct record *record,
                        struct error *cause) {
    const struct stamp_keys *keys = session->worker->edition->stamp_keys;
    record->trusted =
        keys && stamp.len &&
        stamp_verify(keys, record->bytes, stamp, now_ms, session->settings->stamp_lifetime_ms, cause);
    if (record->trusted || session->settings->trust_agents)
        return;
    record->unstamped = true;
    if (stamp.len) {
        error_prepend(cause, "The orchestrator's stamp is not valid");
        record->refusal = (struct reason){.code = STR("stamp_invalid"), .message = str_from(cause->message)};
    } else {
        record->refusal = (struct reason){
            .code = STR("stamp_missing"),
            .message = STR("The record has no stamp of the orchestrator in its " STAMP_HEADER " header.")};
    }
}

static struct partition *find_partition(struct session *session, int32_t number) {
    for (size_t i = 0; i < session->claim.count; i++)
        if (session->partitions[i].number == number)
            return &session->partitions[i];
    return NULL;
}

// False when the schema registry is out of reach.
static bool push(struct session *session, struct partition *partition, const rd_kafka_message_t *message,
                 int64_t now_ms, struct error *error) {
    struct topic_record read = topic_record_from(message);
    struct record record = {
        .offset = read.offset, .bytes = read.value, .traceparent = find_traceparent(message)};
    struct error cause;
    check_stamp(session, read.stamp, now_ms, &record, &cause);
    size_t bytes_before = lane_pending_bytes(partition->lane);
    if (!lane_push(partition->lane, &record, error))
        return false;
    session->pending_count++;
    session->pending_bytes += lane_pending_bytes(partition->lane) - bytes_before;
    partition->next_offset = read.offset + 1;
    return true;
}

// `cause` is NULL when the wait is over.
static void defer(struct session *session, rd_kafka_message_t *message, const char *cause) {
    if (cause && !session->deferred)
        log_warning("worker %zu waits to read a record: %s", session->worker->index, cause);
    if (cause || session->deferred)
        monitor_set_trouble(session->worker->node->monitor, session->worker->index, cause);
    session->deferred = cause ? message : NULL;
    if (cause)
        session->deferred_until_ms = clock_monotonic_ms() + DEFER_MS;
}

static bool check_message(struct session *session, const struct partition *partition,
                          const rd_kafka_message_t *message, struct error *error) {
    const char *topic = session->settings->actions_topic;
    if (message->err)
        return error_set(error, "cannot read Kafka topic %s: %s", topic, rd_kafka_message_errstr(message));
    if (!partition || message->offset >= partition->next_offset)
        return true;
    session->worker->hopeless = true;
    return error_set(
        error,
        "partition %d of %s is decided up to offset %lld but now ends before that: a topic that is "
        "made anew needs a new decisions_topic and redis_prefix",
        message->partition, topic, (long long)partition->next_offset);
}

int64_t intake_end_offset(const struct session *session, const struct partition *partition, int64_t *first) {
    int64_t end;
    return rd_kafka_get_watermark_offsets(session->consumer, session->settings->actions_topic,
                                          partition->number, first, &end)
               ? -1
               : end;
}

// Once its queue has been full, librdkafka before 2.2 does not fetch again for up to a second, unless its
// broker's thread is woken. Any request does that, so the answer to this one does not matter.
static void nudge_fetcher(struct session *session) {
    rd_kafka_topic_partition_list_t *starved = rd_kafka_topic_partition_list_new(0);
    for (size_t i = 0; i < session->claim.count; i++) {
        const struct partition *partition = &session->partitions[i];
        int64_t first;
        if (intake_end_offset(session, partition, &first) >
            partition->next_offset + 1) // a marker may be last
            rd_kafka_topic_partition_list_add(starved, session->settings->actions_topic, partition->number)
                ->offset = RD_KAFKA_OFFSET_END;
    }
    if (starved->cnt)
        rd_kafka_offsets_for_times(session->consumer, starved, NUDGE_MS);
    rd_kafka_topic_partition_list_destroy(starved);
}

static rd_kafka_message_t *next_message(struct session *session) {
    if (session->deferred)
        return clock_monotonic_ms() >= session->deferred_until_ms ? session->deferred : NULL;
    rd_kafka_message_t *message = rd_kafka_consumer_poll(session->consumer, 0);
    if (!message && session->flowing)
        nudge_fetcher(session);
    session->flowing = message != NULL;
    return message;
}

bool intake_read(struct session *session, bool *any, bool *behind, struct error *error) {
    size_t most = session_share(session, MOST_PENDING),
           most_bytes = session_share(session, MOST_PENDING_BYTES);
    int64_t now_ms = clock_now_ms();
    while (!*behind && session->pending_count < most && session->pending_bytes < most_bytes) {
        rd_kafka_message_t *message = next_message(session);
        if (!message)
            break;
        struct partition *partition = session->failed ? NULL : find_partition(session, message->partition);
        bool ok = check_message(session, partition, message, error);
        if (ok && partition && !push(session, partition, message, now_ms, error)) {
            defer(session, message, error->message);
            break;
        }
        defer(session, message, NULL);
        rd_kafka_message_destroy(message);
        if (!ok)
            return false;
        *any = true;
        if (!partition)
            break;
        *behind = lane_pending(partition->lane) % (size_t)session->settings->batch_size == 0;
    }
    return true;
}
