// Records for the tests of codecs, receipts and audits. All of it lasts until the test ends.
#pragma once

#include "base/settings.h"
#include "reconcile/receipt/receipt.h"

struct settings *sample_settings(void);

// Asserts that the JSON is an action.
struct action *sample_action(const char *json);

enum { SAMPLE_DECISIONS = 4 };

// Between them they use every field: a blocked action, an approval, a report and an unreadable record.
struct decision sample_decision(size_t which);

// Moves the buffer's bytes to the test's arena.
str sample_keep(struct buf *buf);

str sample_json(const struct decision *decision);

// Seals one batch, and returns its records in this format, "avro" or "json".
str *sample_seal(const struct signing_key *key, const char *format, struct chain *chain,
                 struct decision *decisions, size_t count);

// The caller frees it.
struct keyring *sample_keyring(const struct signing_key *key);
