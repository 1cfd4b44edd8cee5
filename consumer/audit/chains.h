// Follows each partition's chain of batches through a log, and holds it against checkpoints.
#pragma once

#include "consumer/audit/finding.h"
#include "reconcile/receipt/checkpoint.h"

// How much of the log the auditor says this is. The log cannot say so itself: whoever dropped a decision
// could say so too.
enum log_extent {
    LOG_WHOLE,   // each partition from its first decision to the end of a batch
    LOG_TRIMMED, // an unbroken stretch of each partition
    LOG_PARTIAL, // any of its decisions, in order
};

struct chains;

// The checkpoints and `findings` must outlive it.
struct chains *chains_new(enum log_extent extent, const struct checkpoint *checkpoints,
                          size_t checkpoint_count, struct findings *findings);
void chains_free(struct chains *chains); // takes NULL

// A decision whose receipt holds.
void chains_add(struct chains *chains, const struct decision *decision, struct position at);

struct chain_totals {
    size_t partitions, batches;
    bool has_gaps; // a decision is missing before or between those that were read, or from a last batch
    size_t heads_matched;     // of the checkpoints' heads
    size_t heads_passed_over; // those older than the log's start
    struct chain_head *heads; // after each partition's last finished batch, in rising order
    size_t head_count;
};

// After the last decision. `ordinal` is past all of theirs.
struct chain_totals chains_finish(struct chains *chains, uint64_t ordinal, struct arena *arena);
