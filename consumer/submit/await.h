// Picks the decisions on records that we have published out of the decisions topic. One thread.
#pragma once

#include "producer/submitter.h"
#include "schemas/decision.h"

struct awaiter;

// Open it before publishing: it reads from the topic's present end.
MUST_USE struct awaiter *awaiter_open(const struct settings *settings, struct error *error);
void awaiter_close(struct awaiter *awaiter); // takes NULL

// Makes a place in the queue for a record of `size` bytes. Hand the result to the submitter.
struct delivery *awaiter_expect(struct awaiter *awaiter, size_t size);

// The records whose decisions have not been taken yet, and their bytes.
size_t awaiter_count(const struct awaiter *awaiter);
size_t awaiter_bytes(const struct awaiter *awaiter);

// The size of the largest record that has answered one of ours.
size_t awaiter_largest_answer(const struct awaiter *awaiter);

// The decision on the oldest record, valid until the next call. Flush the submitter first. It fails when
// none of ours has come for `timeout_ms` (0: no limit), or when a stop is requested.
MUST_USE bool awaiter_take(struct awaiter *awaiter, int64_t timeout_ms, struct decision *decision,
                           struct error *error);
