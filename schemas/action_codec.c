#include "schemas/action_codec.h"

#include "schemas/action_avro.h"
#include "schemas/action_names.h"
#include "schemas/avro/writers.h"

#include <inttypes.h>
#include <stdlib.h>

// Written as JSON, no action grows by more than this factor; and it may pass the limit by the slack.
enum { MOST_GROWTH = 16, SLACK_BYTES = 32 * 1024 };

struct action_codec {
    const struct settings *settings;
    struct arena *arena;
    uint64_t fingerprint, python_fingerprint;
    struct writers *writers;
    struct frame outgoing; // FRAME_NONE until the first write
    str default_agent;
    struct buf scratch;
};

struct action_codec *action_codec_new(const struct settings *settings, struct error *error) {
    struct action_codec *codec = MEMORY_NEW(struct action_codec);
    codec->settings = settings;
    codec->arena = arena_new();
    const struct shape *shape = shape_parse_own(codec->arena, embedded_action_avsc);
    codec->fingerprint = shape_fingerprint(shape);
    codec->python_fingerprint = shape_python_fingerprint(shape);
    codec->writers = writers_new(settings, shape, error);
    if (codec->writers)
        return codec;
    action_codec_free(codec);
    return NULL;
}

void action_codec_free(struct action_codec *codec) {
    if (!codec)
        return;
    writers_free(codec->writers);
    arena_free(codec->arena);
    buf_free(&codec->scratch);
    free(codec);
}

void action_codec_set_default_agent(struct action_codec *codec, str agent) {
    codec->default_agent = agent;
}

static bool read_json(struct action_codec *codec, struct arena *arena, str text, struct action *action,
                      struct error *error) {
    const struct json *object = json_parse(arena, text, error);
    if (object)
        return action_from_json(arena, object, codec->default_agent, action, error);
    if (text.len && (uint8_t)text.ptr[0] < '\t')
        error_format(error, "the record is neither JSON nor Avro in single-object or Confluent framing");
    action_salvage_names(arena, text, action);
    return false;
}

static bool read_avro(struct arena *arena, str body, struct action *action, struct error *error) {
    struct wire wire = wire_open(body);
    return action_get_avro(&wire, arena, action, error) && wire_finish(&wire, true, error);
}

static bool read_resolved(struct action_codec *codec, struct resolver *resolver, struct arena *arena,
                          str body, struct action *action, struct error *error) {
    struct error later;
    codec->scratch.len = 0;
    bool rewritten = resolver_rewrite(resolver, body, &codec->scratch, error);
    // The names come first, so what was rewritten before a failure still tells whose record it is.
    return read_avro(arena, arena_copy(arena, buf_str(&codec->scratch)), action,
                     rewritten ? error : &later) &&
           rewritten;
}

// A decision carries its action, so this is what bounds a decision's size.
static bool check_written_size(struct action_codec *codec, size_t record_len, const struct action *action,
                               struct error *error) {
    size_t limit = (size_t)codec->settings->max_record_bytes;
    if (record_len <= limit / MOST_GROWTH)
        return true;
    codec->scratch.len = 0;
    action_write_json(&codec->scratch, action);
    return codec->scratch.len <= limit + SLACK_BYTES ||
           error_set(error,
                     "written as JSON the action has %zu bytes, over the limit of %zu (max_record_size)",
                     codec->scratch.len, limit);
}

enum action_read action_decode(struct action_codec *codec, struct arena *arena, str record,
                               struct action *action, struct error *error) {
    *action = (struct action){.time_ms = TIME_ABSENT};
    if (record.len > (size_t)codec->settings->max_record_bytes) {
        error_format(error, "the record has %zu bytes, over the limit of %" PRId64 " (max_record_size)",
                     record.len, codec->settings->max_record_bytes);
        return ACTION_UNREADABLE;
    }
    struct frame frame;
    str body;
    bool read = frame_read(record, &frame, &body, error);
    if (read && frame.kind == FRAME_NONE) {
        read = read_json(codec, arena, body, action, error);
    } else if (read && frame.kind == FRAME_SINGLE_OBJECT &&
               (frame.schema == codec->fingerprint || frame.schema == codec->python_fingerprint)) {
        read = read_avro(arena, body, action, error);
    } else if (read) {
        struct resolver *resolver;
        enum registry_answer answer = writers_find(codec->writers, frame, &resolver, error);
        if (answer == REGISTRY_AWAY)
            return ACTION_READ_LATER;
        read = answer == REGISTRY_FOUND && read_resolved(codec, resolver, arena, body, action, error);
    }
    if (read && check_written_size(codec, record.len, action, error))
        return ACTION_READ;
    action_keep_names(action);
    return ACTION_UNREADABLE;
}

bool action_write_avro(struct action_codec *codec, struct buf *out, const struct action *action,
                       struct error *error) {
    const struct settings *settings = codec->settings;
    if (codec->outgoing.kind == FRAME_NONE) {
        struct frame frame = {settings->schema_registry ? FRAME_CONFLUENT : FRAME_SINGLE_OBJECT,
                              codec->fingerprint};
        if (settings->schema_registry &&
            !registry_register(settings, settings->actions_topic, embedded_action_avsc, &frame.schema, error))
            return false;
        codec->outgoing = frame;
    }
    frame_write(out, codec->outgoing);
    action_put_avro(out, action);
    return true;
}
