// Reads a topic's committed records without a consumer group. One thread.
#pragma once

#include "base/settings.h"

struct topic_reader;
struct rd_kafka_message_s;

enum topic_mark_kind { TOPIC_MARK_NONE, TOPIC_MARK_OFFSET, TOPIC_MARK_TIME, TOPIC_MARK_END };

struct topic_mark {
    enum topic_mark_kind kind;
    int64_t value; // an offset, the same in each partition, or a time in milliseconds
};

// An offset as "1200", or a time in RFC 3339.
MUST_USE bool topic_mark_parse(const char *text, struct topic_mark *mark, struct error *error);

// From `from` (NONE: the oldest record; END: only new ones) to just before `to` (NONE: for ever;
// END: the end as it is now). No `to` reaches past the end as it is now.
MUST_USE struct topic_reader *topic_reader_open(const struct settings *settings, const char *topic,
                                                struct topic_mark from, struct topic_mark to,
                                                struct error *error);

struct topic_span {
    int64_t start, end; // offsets
};

// Reads `spans[p]` of each partition p below `count`. An end may lie past an open transaction, and is then
// waited for.
MUST_USE struct topic_reader *topic_reader_open_spans(const struct settings *settings, const char *topic,
                                                      const struct topic_span *spans, int32_t count,
                                                      struct error *error);
void topic_reader_close(struct topic_reader *reader); // takes NULL

struct topic_record {
    int32_t partition;
    int64_t offset, time_ms;
    str key, value; // valid until the next read
    str stamp;      // the value of the stamp's header, or empty
};

// For those who poll a consumer of their own. The record points into the message.
struct topic_record topic_record_from(const struct rd_kafka_message_s *message);

enum topic_read { TOPIC_RECORD, TOPIC_IDLE, TOPIC_END, TOPIC_FAILED };

// Partitions interleave, each in its own order. With an end, brokers that stay away are a failure.
MUST_USE enum topic_read topic_reader_next(struct topic_reader *reader, int timeout_ms,
                                           struct topic_record *record, struct error *error);
