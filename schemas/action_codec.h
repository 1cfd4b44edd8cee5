// Reads and writes actions as JSON and as Avro.
#pragma once

#include "schemas/action.h"

// Holds avro-c's state and the writers' schemas seen so far. One per thread.
struct action_codec;
struct settings;

// The settings must outlive it.
MUST_USE struct action_codec *action_codec_new(const struct settings *settings, struct error *error);
void action_codec_free(struct action_codec *codec); // takes NULL

// From now on, this agent stands in for one that a JSON record leaves out. It must outlive the codec.
void action_codec_set_default_agent(struct action_codec *codec, str agent);

enum action_read {
    ACTION_READ,
    ACTION_UNREADABLE, // the record's own fault, for good; id, agent and run are set where they are certain
    ACTION_READ_LATER, // the schema registry is out of reach
};

// Reads a record in any framing; the first byte tells which. The action may point into `record`.
MUST_USE enum action_read action_decode(struct action_codec *codec, struct arena *arena, str record,
                                        struct action *action, struct error *error);

// `default_agent` stands in for an absent agent, unless it is empty. On failure, as ACTION_UNREADABLE.
MUST_USE bool action_from_json(struct arena *arena, const struct json *object, str default_agent,
                               struct action *action, struct error *error);

void action_write_json(struct buf *out, const struct action *action);

// In single-object framing; or in Confluent's when the settings name a Schema Registry, which may fail.
MUST_USE bool action_write_avro(struct action_codec *codec, struct buf *out, const struct action *action,
                                struct error *error);

// The hash of the tool, the arguments and the text: what makes a repeat the same action. The order of
// keys and the spelling of a number (100, 100.0) do not change it. `scratch` is overwritten.
struct digest action_content_hash(const struct action *action, struct buf *scratch);

// The hash of every field but the approval and the report.
struct digest action_hash(const struct action *action, struct buf *scratch);
