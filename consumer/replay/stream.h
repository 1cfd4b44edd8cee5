// The history that a replay reads: actions or earlier decisions, from a file or a Kafka topic.
#pragma once

#include "consumer/source/file.h"
#include "consumer/topic/reader.h"

struct stream_options {
    struct file_options file;
    const char *path, *topic; // one of the two
    struct topic_mark from, to;
    // Partitions are put in order of time, through temporary files. Needed when agents share a total.
    bool by_time;
};

struct stream;

MUST_USE struct stream *stream_open(const struct stream_options *options, struct error *error);
void stream_close(struct stream *stream); // takes NULL

// An earlier decision comes as the record's `recorded`, in `arena`. Bytes last until the next call.
MUST_USE enum source_read stream_next(struct stream *stream, struct arena *arena, struct record *record,
                                      struct error *error);

int stream_percent(const struct stream *stream); // -1 when unknown
bool stream_would_wait(const struct stream *stream);
