// Decisions as records of the topic: Avro in either framing, or JSON.
#pragma once

#include "schemas/decision.h"

// One per thread.
struct decision_codec;
struct settings;

// A sealed decision, in either form, is at most this much larger than max_record_size, not counting what it
// added to totals. Its explanations may take DECISION_TEXT_BYTES of that.
enum { DECISION_MARGIN_BYTES = 320 * 1024, DECISION_TEXT_BYTES = 256 * 1024 };

// The settings must outlive it.
MUST_USE struct decision_codec *decision_codec_new(const struct settings *settings, struct error *error);
void decision_codec_free(struct decision_codec *codec); // takes NULL

// Call before publishing. With a Schema Registry in the settings it registers the schema, and the codec then
// writes Confluent framing. Reading never needs the registry.
MUST_USE bool decision_codec_register(struct decision_codec *codec, struct error *error);

// Appends the header of an Avro record. False, with nothing appended, when the settings say JSON.
bool decision_start_avro(const struct decision_codec *codec, struct buf *out);

// Appends the record in the form that the settings name.
void decision_encode(struct decision_codec *codec, struct buf *out, const struct decision *decision);

// Reads any form; the first byte tells which. The decision may point into `record`. A record that says
// anything that the decision does not hold is refused, since no signature would cover it.
MUST_USE bool decision_decode(struct decision_codec *codec, struct arena *arena, str record,
                              struct decision *decision, struct error *error);
