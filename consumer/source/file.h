// The records of a file, one at a time and in bounded memory. It may hold JSON Lines, a JSON array, indented
// JSON objects, CSV with a header, or an Avro container, saved in any way that base/input.h reads.
#pragma once

#include "reconcile/engine/engine.h"

struct file_source;

struct file_options {
    const struct settings *settings;
    // Where known, the policies say how a CSV column is spelled as an argument and whether it is a number.
    const struct policy_set *policies;
    char decimal_mark;     // of numbers in CSV: '.', ',', or 0 to refuse those that could be either
    const char *time_zone; // of times in CSV that state none, or NULL to refuse them
    size_t max_record_bytes;
};

MUST_USE struct file_source *file_source_open(const char *path, const struct file_options *options,
                                              struct error *error);
void file_source_close(struct file_source *source); // takes NULL

enum source_read { SOURCE_RECORD, SOURCE_END, SOURCE_FAILED };

// Sets the record's bytes, as a topic would hold them, its size, and its offset: the line on which it starts,
// or its place in a container. One that cannot be put in that form comes as it stands, with a refusal that
// says why. All of it lasts until the next call.
MUST_USE enum source_read file_source_next(struct file_source *source, struct record *record,
                                           struct error *error);

int file_source_percent(const struct file_source *source); // -1 when unknown
bool file_source_would_wait(const struct file_source *source);
