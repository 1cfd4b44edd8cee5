// One candidate policy deciding again what the live one has decided, on totals of its own in Redis.
// It starts from the oldest decision that still counts, so its totals are full when it catches up. One
// thread.
#pragma once

#include "consumer/serve/node.h"
#include "consumer/topic/reader.h"

struct trial;

// `name` stands for the candidate in its keys. Differences are counted in decisions made from `since_ms` on.
MUST_USE struct trial *trial_open(const struct node *node, struct policy_set *candidate, const char *name,
                                  const struct keyring *keys, int64_t since_ms, struct error *error);
void trial_close(struct trial *trial); // takes NULL

// The offset of the decisions topic at which a partition goes on; 0 before any.
MUST_USE bool trial_offset(struct trial *trial, int32_t partition, int64_t *offset, struct error *error);

// Takes a record. `from_offset` is the partition's trial_offset, which moves as batches are committed;
// it must last until the next flush.
MUST_USE bool trial_add(struct trial *trial, const struct topic_record *record, int64_t *from_offset,
                        struct error *error);

// Decides what has been added. It fails when the partition's offset in Redis is no longer the one given.
MUST_USE bool trial_flush(struct trial *trial, struct error *error);
