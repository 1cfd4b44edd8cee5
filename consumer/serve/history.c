#include "consumer/serve/history.h"

#include "base/clock.h"
#include "base/fault.h"
#include "base/stop.h"
#include "consumer/topic/reader.h"

#include <stdlib.h>

enum { POLL_MS = 100, FIRST_TAIL = 16, TAIL_GROWTH = 32 };

struct history {
    const struct settings *settings;
    const char *group;
    rd_kafka_t *probe; // reads uncommitted, so that the ends it gives lie past the open transactions
    struct decision_codec *codec;
};

// One reading of some spans of the topic.
struct pass {
    const struct history_reading *reading;
    struct arena *arena;
    struct topic_span *spans; // by partition
    int32_t span_count;
    struct head **heads; // by partition when looking for the heads, else NULL
};

struct history *history_open(const struct settings *settings, const char *group, struct error *error) {
    struct history *history = MEMORY_NEW(struct history);
    *history = (struct history){settings, group, .codec = decision_codec_new(settings, error)};
    rd_kafka_conf_t *conf = history->codec ? kafka_conf_new(settings, RD_KAFKA_CONSUMER, error) : NULL;
    const char *isolation = fault_without("transaction_wait") ? "read_committed" : "read_uncommitted";
    if (conf && kafka_conf_set(conf, "isolation.level", isolation, error) &&
        (!group || kafka_conf_set(conf, "group.id", group, error)))
        history->probe = kafka_client_new(RD_KAFKA_CONSUMER, conf, error);
    else if (conf)
        rd_kafka_conf_destroy(conf);
    if (history->probe)
        return history;
    history_close(history);
    return NULL;
}

void history_close(struct history *history) {
    if (!history)
        return;
    if (history->probe)
        rd_kafka_destroy(history->probe);
    decision_codec_free(history->codec);
    free(history);
}

rd_kafka_t *history_client(const struct history *history) {
    return history->probe;
}

// Asks about the heads' partitions: for the offset at one end of the decisions topic, or with
// RD_KAFKA_OFFSET_STORED for what the group has committed.
static rd_kafka_topic_partition_list_t *ask(struct history *history, int64_t what, const struct head *heads,
                                            size_t count, struct error *error) {
    const struct settings *settings = history->settings;
    bool stored = what == RD_KAFKA_OFFSET_STORED;
    const char *topic = stored ? settings->actions_topic : settings->decisions_topic;
    rd_kafka_topic_partition_list_t *list = rd_kafka_topic_partition_list_new((int)count);
    for (size_t i = 0; i < count; i++)
        rd_kafka_topic_partition_list_add(list, topic, heads[i].partition)->offset = what;
    rd_kafka_resp_err_t code =
        stored ? rd_kafka_committed(history->probe, list, kafka_timeout_ms(settings))
               : rd_kafka_offsets_for_times(history->probe, list, kafka_timeout_ms(settings));
    for (int i = 0; !code && i < list->cnt; i++) {
        code = list->elems[i].err;
        if (stored &&
            code == RD_KAFKA_RESP_ERR_UNKNOWN_TOPIC_OR_PART) // the actions may have fewer partitions
            code = RD_KAFKA_RESP_ERR_NO_ERROR;
        if (!stored && !code && list->elems[i].offset < 0)
            code = RD_KAFKA_RESP_ERR_OFFSET_NOT_AVAILABLE;
    }
    if (!code)
        return list;
    error_format(error, "cannot find the offsets of Kafka topic %s: %s", topic, rd_kafka_err2str(code));
    rd_kafka_topic_partition_list_destroy(list);
    return NULL;
}

static bool find_bounds(struct history *history, int64_t which, struct head *heads, size_t count,
                        struct error *error) {
    rd_kafka_topic_partition_list_t *list = ask(history, which, heads, count, error);
    if (!list)
        return false;
    for (size_t i = 0; i < count; i++)
        *(which == RD_KAFKA_OFFSET_END ? &heads[i].end_offset : &heads[i].first_offset) =
            rd_kafka_topic_partition_list_find(list, history->settings->decisions_topic, heads[i].partition)
                ->offset;
    rd_kafka_topic_partition_list_destroy(list);
    return true;
}

// Each transaction commits its position with its offsets, so that outlasts the topic's retention.
static bool consult_group(struct history *history, struct head *heads, size_t count, struct error *error) {
    rd_kafka_topic_partition_list_t *list = ask(history, RD_KAFKA_OFFSET_STORED, heads, count, error);
    if (!list)
        return false;
    for (struct head *head = heads; head < heads + count; head++) {
        const rd_kafka_topic_partition_t *entry =
            rd_kafka_topic_partition_list_find(list, history->settings->actions_topic, head->partition);
        struct position noted;
        if (!position_parse((str){entry->metadata, entry->metadata_size}, &noted) ||
            !noted.chain.next_sequence || noted.chain.next_sequence < head->position.chain.next_sequence)
            continue;
        head->position = noted;
        head->doubtful = false;
    }
    rd_kafka_topic_partition_list_destroy(list);
    return true;
}

static void advance_head(struct head *head, const struct decision *decision, bool verifies) {
    const struct receipt *receipt = decision->receipt;
    if (receipt->first_sequence < head->position.chain.next_sequence - receipt->index)
        return;
    head->doubtful = !verifies;
    if (verifies)
        head->position = position_after(decision);
}

static bool take_record(struct history *history, const struct pass *pass, struct receipt_checker *checker,
                        const struct topic_record *record, struct error *error) {
    struct decision decision;
    struct error unfit;
    if (pass->heads)
        arena_reset(pass->arena);
    bool readable = decision_decode(history->codec, pass->arena, arena_copy(pass->arena, record->value),
                                    &decision, &unfit) &&
                    decision.receipt && decision.partition == record->partition;
    bool verifies = readable && !decision.receipt->redacted && receipt_check(checker, &decision, &unfit);
    if (pass->heads && readable)
        advance_head(pass->heads[record->partition], &decision, verifies);
    return pass->heads || !verifies || pass->reading->visit(pass->reading->context, &decision, error);
}

static bool read_pass(struct history *history, const struct pass *pass, struct error *error) {
    const struct history_reading *reading = pass->reading;
    struct topic_reader *reader = topic_reader_open_spans(
        history->settings, history->settings->decisions_topic, pass->spans, pass->span_count, error);
    struct receipt_checker *checker = receipt_checker_new(reading->keys);
    enum topic_read read = reader ? TOPIC_IDLE : TOPIC_FAILED;
    for (int64_t due_ms = 0; read == TOPIC_IDLE || read == TOPIC_RECORD;) {
        struct topic_record record;
        read = topic_reader_next(reader, POLL_MS, &record, error);
        if (read == TOPIC_RECORD && !take_record(history, pass, checker, &record, error))
            read = TOPIC_FAILED;
        if (read == TOPIC_FAILED || clock_monotonic_ms() < due_ms)
            continue;
        due_ms = clock_monotonic_ms() + POLL_MS;
        if (stop_requested() ? !error_set(error, "stopped while reading the decisions")
                             : reading->go_on && !reading->go_on(reading->context, error))
            read = TOPIC_FAILED;
    }
    receipt_checker_free(checker);
    topic_reader_close(reader);
    return read == TOPIC_END;
}

static struct pass pass_new(const struct history_reading *reading, const struct head *heads, size_t count) {
    struct pass pass = {.reading = reading};
    for (size_t i = 0; i < count; i++)
        if (heads[i].partition >= pass.span_count)
            pass.span_count = heads[i].partition + 1;
    pass.spans = memory_zalloc((size_t)pass.span_count, sizeof *pass.spans);
    return pass;
}

// Aims at the last `length` offsets of each partition that has shown no decision yet and has more to show.
static bool aim_at_tails(struct pass *pass, int64_t length) {
    bool any = false;
    for (int32_t p = 0; p < pass->span_count; p++) {
        const struct head *head = pass->heads[p];
        pass->spans[p] = (struct topic_span){0};
        if (!head || head->position.chain.next_sequence ||
            head->end_offset - head->first_offset <= length / TAIL_GROWTH)
            continue;
        int64_t start = head->end_offset - length;
        pass->spans[p] =
            (struct topic_span){start > head->first_offset ? start : head->first_offset, head->end_offset};
        any = true;
    }
    return any;
}

bool history_find_heads(struct history *history, const struct history_reading *reading, struct head *heads,
                        size_t count, struct error *error) {
    struct pass pass = pass_new(reading, heads, count);
    pass.arena = arena_new();
    pass.heads = memory_zalloc((size_t)pass.span_count, sizeof *pass.heads);
    for (size_t i = 0; i < count; i++) {
        heads[i] = (struct head){.partition = heads[i].partition};
        pass.heads[heads[i].partition] = &heads[i];
    }
    bool ok = find_bounds(history, RD_KAFKA_OFFSET_BEGINNING, heads, count, error) &&
              find_bounds(history, RD_KAFKA_OFFSET_END, heads, count, error);
    for (int64_t length = FIRST_TAIL; ok && aim_at_tails(&pass, length); length *= TAIL_GROWTH)
        ok = read_pass(history, &pass, error);
    ok = ok && (!history->group || consult_group(history, heads, count, error));
    for (size_t i = 0; i < count; i++)
        heads[i].expired = heads[i].first_offset > 0 && !heads[i].position.chain.next_sequence;
    arena_free(pass.arena);
    free(pass.heads);
    free(pass.spans);
    return ok;
}

bool history_scan(struct history *history, const struct history_reading *reading, const struct head *heads,
                  size_t count, struct error *error) {
    struct pass pass = pass_new(reading, heads, count);
    bool any = false;
    pass.arena = reading->arena;
    for (const struct head *head = heads; head < heads + count; head++) {
        pass.spans[head->partition] = (struct topic_span){head->first_offset, head->end_offset};
        any |= head->first_offset < head->end_offset;
    }
    bool ok = !any || read_pass(history, &pass, error);
    free(pass.spans);
    return ok;
}
