#include "schemas/decision_codec.h"

#include "base/utf8.h"
#include "schemas/avro/frame.h"
#include "schemas/avro/registry.h"
#include "schemas/avro/shape.h"
#include "schemas/decision_avro.h"
#include "schemas/decision_json.h"
#include "schemas/decision_json_skim.h"

#include <inttypes.h>
#include <stdlib.h>

enum { QUOTED_BYTES = 60 };

struct decision_codec {
    const struct settings *settings;
    uint64_t fingerprint;
    struct frame outgoing;
    struct buf again; // what was read, written again
};

struct decision_codec *decision_codec_new(const struct settings *settings, struct error *error) {
    bool json = strcmp(settings->decision_format, "json") == 0;
    if (!json && strcmp(settings->decision_format, "avro") != 0) {
        error_format(error, "decision_format is \"%s\", not avro or json", settings->decision_format);
        return NULL;
    }
    struct decision_codec *codec = MEMORY_NEW(struct decision_codec);
    struct arena *arena = arena_new();
    codec->settings = settings;
    codec->fingerprint = shape_fingerprint(shape_parse_own(arena, embedded_decision_avsc));
    codec->outgoing = (struct frame){json ? FRAME_NONE : FRAME_SINGLE_OBJECT, codec->fingerprint};
    arena_free(arena);
    return codec;
}

void decision_codec_free(struct decision_codec *codec) {
    if (codec)
        buf_free(&codec->again);
    free(codec);
}

bool decision_codec_register(struct decision_codec *codec, struct error *error) {
    const struct settings *settings = codec->settings;
    if (!settings->schema_registry || codec->outgoing.kind != FRAME_SINGLE_OBJECT)
        return true;
    if (!registry_register(settings, settings->decisions_topic, embedded_decision_avsc,
                           &codec->outgoing.schema, error))
        return false;
    codec->outgoing.kind = FRAME_CONFLUENT;
    return true;
}

bool decision_start_avro(const struct decision_codec *codec, struct buf *out) {
    frame_write(out, codec->outgoing);
    return codec->outgoing.kind != FRAME_NONE;
}

void decision_encode(struct decision_codec *codec, struct buf *out, const struct decision *decision) {
    if (decision_start_avro(codec, out))
        decision_put_avro(out, decision);
    else
        decision_write_json(out, decision);
}

static bool same_json(const struct json *given, const struct json *ours, struct error *error);

static bool same_members(const struct json *given, const struct json *ours, struct error *error) {
    const struct json *match = ours->first;
    for (const struct json *member = given->first; member; member = member->next, match = match->next) {
        str key = utf8_truncate(member->key, QUOTED_BYTES);
        if (!match || !str_eq(match->key, member->key))
            match = json_find(ours, member->key);
        if (!match)
            return error_set(error, "no signature covers the field \"%.*s\"", STR_ARG(key));
        if (!same_json(member, match, error))
            return error_wrap(error, "\"%.*s\"", STR_ARG(key));
    }
    for (match = ours->first; match && given->count != ours->count; match = match->next)
        if (!json_find(given, match->key))
            return error_set(error, "\"%.*s\" is missing", STR_ARG(match->key));
    return true;
}

// Equal but for white space, escapes and the order of keys.
static bool same_json(const struct json *given, const struct json *ours, struct error *error) {
    if (given->type == JSON_OBJECT && ours->type == JSON_OBJECT)
        return same_members(given, ours, error);
    if (given->type != ours->type || given->count != ours->count || !str_eq(given->text, ours->text))
        return error_set(error, "it is not written as a decision has it");
    for (given = given->first, ours = ours->first; given; given = given->next, ours = ours->next)
        if (!same_json(given, ours, error))
            return false;
    return true;
}

static bool decode_json(struct decision_codec *codec, struct arena *arena, str text,
                        struct decision *decision, struct error *error) {
    if (decision_skim_json(arena, text, decision)) {
        decision_write_json(&codec->again, decision);
        if (str_eq(text, buf_str(&codec->again)))
            return true;
    }
    *decision = (struct decision){0};
    const struct json *given = json_parse(arena, text, error);
    if (!given || !decision_from_json(arena, given, decision, error))
        return false;
    codec->again.len = 0;
    decision_write_json(&codec->again, decision);
    const struct json *ours = json_parse(arena, buf_str(&codec->again), error);
    return ours && same_json(given, ours, error);
}

// A registry's id is not looked up: the record states its own version, and its receipt proves the reading.
bool decision_decode(struct decision_codec *codec, struct arena *arena, str record, struct decision *decision,
                     struct error *error) {
    struct frame frame;
    str body;
    *decision = (struct decision){0};
    codec->again.len = 0;
    if (!frame_read(record, &frame, &body, error))
        return false;
    if (frame.kind == FRAME_NONE)
        return decode_json(codec, arena, body, decision, error);
    if (frame.kind == FRAME_SINGLE_OBJECT && frame.schema != codec->fingerprint)
        return error_set(error, "the Avro fingerprint %016" PRIx64 " is not that of decision.avsc",
                         frame.schema);
    if (!decision_get_avro(body, arena, decision, error))
        return false;
    decision_put_avro(&codec->again, decision);
    return str_eq(body, buf_str(&codec->again)) ||
           error_set(error, "the Avro record is not the one encoding of its decision");
}
