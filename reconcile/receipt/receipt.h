// Receipts: a batch of one partition's decisions becomes an RFC 6962 tree under one signature.
#pragma once

#include "reconcile/keys/keys.h"
#include "schemas/decision_codec.h"

// Where a partition's chain stands. All zero before its first batch.
struct chain {
    int64_t next_sequence;
    struct digest root;
};

// One per thread.
struct sealer;

struct sealer *sealer_new(void);
void sealer_free(struct sealer *sealer); // takes NULL

// Gives each decision its receipt, moves `chain` past the batch, and sets `records[i]` to the bytes to
// publish. Receipts and records last until the next call. `count` is at least 1. Explanations that are too
// long are cut in the record alone (schemas/decision_fit.h).
void sealer_seal(struct sealer *sealer, const struct signing_key *key, struct decision_codec *codec,
                 struct chain *chain, struct decision *decisions, size_t count, str *records);

// Remembers the batch heads that it has verified, so a batch costs one signature check. One per thread.
struct receipt_checker;

struct receipt_checker *receipt_checker_new(const struct keyring *keys); // which must outlive it
void receipt_checker_free(struct receipt_checker *checker);              // takes NULL

// Whether every field of the decision is as a holder of one of the keys signed it.
MUST_USE bool receipt_check(struct receipt_checker *checker, const struct decision *decision,
                            struct error *error);

// Takes out the action and all that can quote it, and puts their hashes in the receipt, which still holds.
// What remains of the reasons is their codes and rules. `scratch` is overwritten.
void receipt_redact(struct decision *decision, struct arena *arena, struct buf *scratch);
