// A gate's share of the decisions topic, as a member of a consumer group. The group's offsets are a claim
// that does not rest on Redis: one is committed before each execution, and only a partition's owner can
// commit. One thread.
#pragma once

#include "consumer/gate/bookmark.h"
#include "consumer/topic/reader.h"

struct feed;

// With `until_end` it ends once each of its partitions has been read to its end.
MUST_USE struct feed *feed_open(const struct settings *settings, const char *group, bool until_end,
                                struct error *error);
void feed_close(struct feed *feed); // takes NULL; commits what has been passed

// The record becomes the current one. It must be passed or put back before the next call.
MUST_USE enum topic_read feed_next(struct feed *feed, struct topic_record *record, struct error *error);

// The current partition's. Its `begun` speaks of the current record.
const struct bookmark *feed_bookmark(const struct feed *feed);

// Commits that the current record has been begun. False means that it must not run now: most often the
// partition is changing hands.
MUST_USE bool feed_begin(struct feed *feed, const struct decision *decision, struct error *error);

// The current record is done with. That is committed at once if it was begun, and otherwise soon.
void feed_pass(struct feed *feed);

// The current record will come again, here or to the partition's next owner.
MUST_USE bool feed_put_back(struct feed *feed, struct error *error);
