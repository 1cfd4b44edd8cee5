// Decisions as records of the topic: Avro in either framing, or JSON.
#pragma once

#include "schemas/decision.h"

// One per thread.
struct decision_codec;
struct settings;

MUST_USE struct decision_codec *decision_codec_new(const struct settings *settings, struct error *error);
void decision_codec_free(struct decision_codec *codec); // takes NULL

// Appends the record in the form that the settings name.
void decision_encode(struct decision_codec *codec, struct buf *out, const struct decision *decision);

// Reads any form; the first byte tells which. The decision may point into `record`.
MUST_USE bool decision_decode(struct decision_codec *codec, struct arena *arena, str record,
                              struct decision *decision, struct error *error);
