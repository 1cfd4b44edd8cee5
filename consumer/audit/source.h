// Decisions in the order of their log, from the topic or from a file: JSON Lines or an Avro container, as
// base/input.h reads files. One thread.
#pragma once

#include "base/input.h"
#include "consumer/topic/reader.h"
#include "schemas/decision.h"

struct decision_source;

// Reads `path`, or with NULL the decisions topic up to its present end. Marks that are times go by each
// decision's own time, from `from` to just before `to`; only the topic has offsets.
MUST_USE struct decision_source *decision_source_open(const struct settings *settings, const char *path,
                                                      struct topic_mark from, struct topic_mark to,
                                                      struct error *error);

// Reads all of an open file, which it takes over even when it fails.
MUST_USE struct decision_source *decision_source_of(const struct settings *settings, struct input *input,
                                                    struct error *error);
void decision_source_close(struct decision_source *source); // takes NULL

enum decision_read {
    DECISION_READ,
    DECISION_UNREADABLE, // the error says why, the decision holds what was made of it, and the next can be
                         // read
    DECISION_END,
    DECISION_FAILED,
};

// The decision lies wholly in the arena.
MUST_USE enum decision_read decision_source_next(struct decision_source *source, struct arena *arena,
                                                 struct decision *decision, struct error *error);

enum place_kind { PLACE_NONE, PLACE_LINE, PLACE_RECORD, PLACE_OFFSET };

// Where a decision was read.
struct place {
    enum place_kind kind;
    int32_t partition; // for PLACE_OFFSET
    int64_t number;
};

struct place decision_source_place(const struct decision_source *source); // of the last read

// "line 12", "record 12" or "offset 12 of partition 3".
str place_text(struct arena *arena, struct place place);
