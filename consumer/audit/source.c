#include "consumer/audit/source.h"

#include "base/clock.h"
#include "schemas/container.h"
#include "schemas/decision_codec.h"

#include <inttypes.h>
#include <stdlib.h>

// A line may come from a server with a higher max_record_size than ours, or from another JSON library.
// A record's own timestamp is later than its decision's time, by at most a transaction's length.
enum { MAX_LINE_BYTES = 32 << 20, POLL_MS = 200, PUBLISH_DELAY_MS = 15 * MINUTE_MS };

struct decision_source {
    struct decision_codec *codec;
    struct topic_reader *topic;
    struct input *input;
    struct container *container;
    struct place place;
    int64_t from_ms, to_ms;
    struct arena *trial; // only with such times
};

static struct decision_source *source_new(const struct settings *settings, struct input *input,
                                          struct error *error) {
    struct decision_source *source = MEMORY_NEW(struct decision_source);
    source->input = input;
    source->to_ms = INT64_MAX;
    source->codec = decision_codec_new(settings, error);
    return source;
}

static struct decision_source *kept_if(bool opened, struct decision_source *source) {
    if (opened)
        return source;
    decision_source_close(source);
    return NULL;
}

static bool detect_format(struct decision_source *source, struct error *error) {
    str start;
    if (!input_peek(source->input, CONTAINER_MAGIC.len, &start, error))
        return false;
    source->place.kind = container_starts(start) ? PLACE_RECORD : PLACE_LINE;
    if (str_starts_with(start, STR("time,partition,")))
        return error_set(error, "%s is a CSV export, which has no receipts; use JSON Lines or Avro",
                         input_name(source->input));
    if (str_starts_with(str_trim(start), STR("[")))
        return error_set(error, "%s is a JSON array; give one decision a line, as `jq -c '.[]'` does",
                         input_name(source->input));
    if (source->place.kind == PLACE_LINE)
        return true;
    source->container = container_open(source->input, error);
    return source->container && (container_holds_decisions(source->container) ||
                                 error_set(error, "%s holds no decisions", input_name(source->input)));
}

struct decision_source *decision_source_of(const struct settings *settings, struct input *input,
                                           struct error *error) {
    struct decision_source *source = source_new(settings, input, error);
    return kept_if(source->codec && detect_format(source, error), source);
}

static struct decision_source *open_topic(const struct settings *settings, struct topic_mark from,
                                          struct topic_mark to, struct error *error) {
    struct decision_source *source = source_new(settings, NULL, error);
    if (to.kind == TOPIC_MARK_NONE)
        to.kind = TOPIC_MARK_END;
    else if (to.kind == TOPIC_MARK_TIME)
        to.value += PUBLISH_DELAY_MS;
    if (source->codec)
        source->topic = topic_reader_open(settings, settings->decisions_topic, from, to, error);
    return kept_if(source->topic, source);
}

static struct decision_source *open_file(const struct settings *settings, const char *path, bool by_offset,
                                         struct error *error) {
    if (by_offset) {
        error_format(error,
                     "a file has no offsets; give --from and --to as times, such as 2026-01-05T00:00:00Z");
        return NULL;
    }
    struct input *input = input_open(path, error);
    return input ? decision_source_of(settings, input, error) : NULL;
}

struct decision_source *decision_source_open(const struct settings *settings, const char *path,
                                             struct topic_mark from, struct topic_mark to,
                                             struct error *error) {
    bool by_offset = from.kind == TOPIC_MARK_OFFSET || to.kind == TOPIC_MARK_OFFSET;
    struct decision_source *source =
        path ? open_file(settings, path, by_offset, error) : open_topic(settings, from, to, error);
    if (source && from.kind == TOPIC_MARK_TIME)
        source->from_ms = from.value;
    if (source && to.kind == TOPIC_MARK_TIME)
        source->to_ms = to.value;
    if (source && (from.kind == TOPIC_MARK_TIME || to.kind == TOPIC_MARK_TIME))
        source->trial = arena_new();
    return source;
}

void decision_source_close(struct decision_source *source) {
    if (!source)
        return;
    container_close(source->container);
    input_close(source->input);
    topic_reader_close(source->topic);
    decision_codec_free(source->codec);
    arena_free(source->trial);
    free(source);
}

static enum decision_read next_line(struct decision_source *source, str *record, struct error *error) {
    struct input_line line;
    do {
        if (!input_line(source->input, MAX_LINE_BYTES, &line, error))
            return DECISION_FAILED;
        if (line.end)
            return DECISION_END;
        source->place.number++;
        *record = str_trim(line.text);
    } while (!record->len && line.length == line.text.len);
    if (line.length == line.text.len)
        return DECISION_READ;
    error_format(error, "the line is over the limit of %d MiB", MAX_LINE_BYTES >> 20);
    return DECISION_UNREADABLE;
}

static enum decision_read next_in_container(struct decision_source *source, str *record,
                                            struct error *error) {
    static const enum decision_read reads[] = {[CONTAINER_RECORD] = DECISION_READ,
                                               [CONTAINER_BAD_RECORD] = DECISION_UNREADABLE,
                                               [CONTAINER_END] = DECISION_END,
                                               [CONTAINER_FAILED] = DECISION_FAILED};
    source->place.number++;
    return reads[container_next(source->container, record, error)];
}

static enum decision_read next_on_topic(struct decision_source *source, str *record, struct error *error) {
    struct topic_record found;
    enum topic_read read;
    do
        read = topic_reader_next(source->topic, POLL_MS, &found, error);
    while (read == TOPIC_IDLE);
    if (read != TOPIC_RECORD)
        return read == TOPIC_END ? DECISION_END : DECISION_FAILED;
    source->place = (struct place){PLACE_OFFSET, found.partition, found.offset};
    *record = found.value;
    return DECISION_READ;
}

enum decision_read decision_source_next(struct decision_source *source, struct arena *arena,
                                        struct decision *decision, struct error *error) {
    for (;;) {
        str record;
        enum decision_read read = source->topic       ? next_on_topic(source, &record, error)
                                  : source->container ? next_in_container(source, &record, error)
                                                      : next_line(source, &record, error);
        if (read != DECISION_READ) {
            *decision = (struct decision){0};
            return read;
        }
        // A decision outside the times must not stay in the caller's arena, so it is tried in another.
        if (source->trial) {
            arena_reset(source->trial);
            if (decision_decode(source->codec, source->trial, record, decision, error) &&
                (decision->time_ms < source->from_ms || decision->time_ms >= source->to_ms))
                continue;
        }
        return decision_decode(source->codec, arena, arena_copy(arena, record), decision, error)
                   ? DECISION_READ
                   : DECISION_UNREADABLE;
    }
}

struct place decision_source_place(const struct decision_source *source) {
    return source->place;
}

str place_text(struct arena *arena, struct place place) {
    if (place.kind == PLACE_OFFSET)
        return arena_printf(arena, "offset %" PRId64 " of partition %d", place.number, place.partition);
    if (place.kind == PLACE_NONE)
        return (str){0};
    return arena_printf(arena, "%s %" PRId64, place.kind == PLACE_LINE ? "line" : "record", place.number);
}
