#include "consumer/replay/stream.h"

#include "consumer/replay/spool.h"
#include "schemas/action_codec.h"
#include "schemas/decision_codec.h"

#include <stdlib.h>

enum { TOPIC_POLL_MS = 1000 };

enum content { CONTENT_UNSEEN, CONTENT_ACTIONS, CONTENT_DECISIONS };

struct stream {
    struct stream_options options;
    struct file_source *file;
    struct topic_reader *topic;
    struct decision_codec *decisions;
    struct action_codec *actions;
    struct arena *scratch;
    enum content content; // by the first record
    struct spool *spool;  // once everything has been read into it
    size_t spooled, unspooled;
};

struct stream *stream_open(const struct stream_options *options, struct error *error) {
    const struct settings *settings = options->file.settings;
    struct stream *stream = MEMORY_NEW(struct stream);
    stream->options = *options;
    stream->scratch = arena_new();
    stream->decisions = decision_codec_new(settings, error);
    stream->actions = stream->decisions ? action_codec_new(settings, error) : NULL;
    if (stream->actions && options->topic)
        stream->topic = topic_reader_open(settings, options->topic, options->from, options->to, error);
    else if (stream->actions)
        stream->file = file_source_open(options->path, &options->file, error);
    if (stream->topic || stream->file)
        return stream;
    stream_close(stream);
    return NULL;
}

void stream_close(struct stream *stream) {
    if (!stream)
        return;
    file_source_close(stream->file);
    topic_reader_close(stream->topic);
    spool_free(stream->spool);
    decision_codec_free(stream->decisions);
    action_codec_free(stream->actions);
    arena_free(stream->scratch);
    free(stream);
}

static enum source_read read_topic(struct stream *stream, struct record *record, int32_t *partition,
                                   struct error *error) {
    struct topic_record read;
    enum topic_read status;
    do
        status = topic_reader_next(stream->topic, TOPIC_POLL_MS, &read, error);
    while (status == TOPIC_IDLE);
    if (status != TOPIC_RECORD)
        return status == TOPIC_END ? SOURCE_END : SOURCE_FAILED;
    *record = (struct record){.offset = read.offset,
                              .time_ms = read.time_ms > 0 ? read.time_ms : 0,
                              .bytes = read.value,
                              .size = read.value.len};
    *partition = read.partition;
    return SOURCE_RECORD;
}

static enum source_read read_raw(struct stream *stream, struct record *record, int32_t *partition,
                                 struct error *error) {
    *partition = -1;
    enum source_read read = stream->topic ? read_topic(stream, record, partition, error)
                                          : file_source_next(stream->file, record, error);
    if (read == SOURCE_RECORD && stream->content == CONTENT_UNSEEN) {
        struct decision decision;
        struct error other;
        bool is_decision =
            decision_decode(stream->decisions, stream->scratch, record->bytes, &decision, &other);
        stream->content = is_decision ? CONTENT_DECISIONS : CONTENT_ACTIONS;
    }
    return read;
}

// A shared total only grows within a millisecond, so of two decisions the one that saw less came first.
static decimal totals_seen(const struct stream *stream, const struct decision *decision) {
    const struct policy_set *policies = stream->options.file.policies;
    decimal sum = {0}, value;
    for (size_t i = 0; i < policy_set_count(policies); i++) {
        const struct policy *policy = policy_set_at(policies, i);
        for (size_t j = 0; j < decision->fact_count; j++) {
            const struct fact *fact = &decision->facts[j];
            size_t index =
                fact->source == FACT_FROM_LEDGER ? policy_find_variable(policy, fact->name) : NO_INDEX;
            size_t total = index == NO_INDEX ? NO_INDEX : policy->variables[index].total;
            if (total != NO_INDEX && !policy->totals[total].per_agent && decimal_parse(fact->text, &value) &&
                decimal_add(sum, value, &value))
                sum = value;
        }
    }
    // At the same totals, one that added nothing came before the one that moved them.
    sum.units += decision->added_count > 0;
    return sum;
}

static struct spooled place_in_time(struct stream *stream, const struct record *record, int32_t partition) {
    struct spooled spooled = {partition, record->offset, record->time_ms, {0}, record->size, record->bytes};
    struct decision decision;
    struct action action;
    struct error later; // it is read again in its turn, and then gets its ERROR
    arena_reset(stream->scratch);
    if (stream->content == CONTENT_ACTIONS) {
        if (action_decode(stream->actions, stream->scratch, record->bytes, &action, &later) == ACTION_READ &&
            action.time_ms != TIME_ABSENT)
            spooled.time_ms = action.time_ms;
    } else if (decision_decode(stream->decisions, stream->scratch, record->bytes, &decision, &later)) {
        spooled.partition = decision.partition;
        spooled.time_ms = decision.time_ms;
        spooled.rank = totals_seen(stream, &decision);
    }
    return spooled;
}

static bool spool_all(struct stream *stream, struct record *record, int32_t partition, struct error *error) {
    enum source_read read = SOURCE_RECORD;
    stream->spool = spool_new();
    for (; read == SOURCE_RECORD; read = read_raw(stream, record, &partition, error)) {
        struct spooled spooled = place_in_time(stream, record, partition);
        if (!spool_add(stream->spool, &spooled, error))
            return false;
        stream->spooled++;
    }
    return read == SOURCE_END;
}

static enum source_read read_in_order(struct stream *stream, struct record *record, int32_t *partition,
                                      struct error *error) {
    if (!stream->spool) {
        enum source_read read = read_raw(stream, record, partition, error);
        // A file of actions is one sequence already.
        bool has_partitions = stream->topic || stream->content == CONTENT_DECISIONS;
        if (read != SOURCE_RECORD || !stream->options.by_time || !has_partitions)
            return read;
        if (!spool_all(stream, record, *partition, error))
            return SOURCE_FAILED;
    }
    const struct spooled *next;
    if (!spool_next(stream->spool, &next, error))
        return SOURCE_FAILED;
    if (!next)
        return SOURCE_END;
    *record = (struct record){
        .offset = next->offset, .time_ms = next->time_ms, .bytes = next->bytes, .size = next->size};
    *partition = next->partition;
    stream->unspooled++;
    return SOURCE_RECORD;
}

// What was refused before any verifier saw it (no stamp, a forged report, a failed extraction) depends on
// more than the decision holds, so it is refused again. What the ledger or the policy refused is not.
static bool refused_at_the_door(const struct decision *decision) {
    if (decision->result != RESULT_ERROR || !decision->reason_count ||
        !str_is(decision->local.backend, "none"))
        return false;
    str code = decision->reasons[0].code;
    return !str_is(code, "id_reused") && !str_is(code, "no_policy");
}

static void read_decision(struct stream *stream, struct arena *arena, struct record *record) {
    struct decision *decision = ARENA_NEW(arena, struct decision);
    struct error error;
    if (!decision_decode(stream->decisions, arena, arena_copy(arena, record->bytes), decision, &error)) {
        record->refusal.code = STR("unreadable");
        record->refusal.message = arena_printf(arena, "The record is not a decision: %s.", error.message);
        *record = (struct record){.offset = record->offset, .refusal = record->refusal};
        return;
    }
    *record = (struct record){.offset = decision->offset, .recorded = decision};
    if (refused_at_the_door(decision))
        record->refusal = decision->reasons[0];
}

enum source_read stream_next(struct stream *stream, struct arena *arena, struct record *record,
                             struct error *error) {
    int32_t partition;
    enum source_read read = read_in_order(stream, record, &partition, error);
    if (read != SOURCE_RECORD)
        return read;
    if (stream->content == CONTENT_DECISIONS)
        read_decision(stream, arena, record);
    record->partition = record->recorded ? record->recorded->partition : partition;
    return read;
}

int stream_percent(const struct stream *stream) {
    if (stream->spool)
        return (int)(stream->unspooled * 100 / stream->spooled);
    return stream->file ? file_source_percent(stream->file) : -1;
}

bool stream_would_wait(const struct stream *stream) {
    return stream->file && !stream->spool && file_source_would_wait(stream->file);
}
