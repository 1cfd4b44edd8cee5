#include "consumer/audit/chains.h"

#include "base/map.h"

#include <inttypes.h>
#include <stdlib.h>

// The end of a batch, as a checkpoint states it.
struct mark {
    int64_t key[2]; // the partition, and the sequence number that follows
    struct digest root;
    bool matched;
    struct mark *same_key;
};

struct partition {
    int32_t number;
    int64_t first, next;   // the sequence numbers read so far
    struct chain batch;    // where the chain stands after the latest batch
    struct chain finished; // and after the latest whose last decision was read
};

struct chains {
    enum log_extent extent;
    struct findings *findings;
    struct arena *arena;
    struct map *by_number, *by_end;
    struct partition **partitions;
    struct mark **marks;
    size_t partition_count, mark_count, batches;
    bool has_gaps;
};

static str bytes_of(const void *object, size_t size) {
    return (str){object, size};
}

struct chains *chains_new(enum log_extent extent, const struct checkpoint *checkpoints,
                          size_t checkpoint_count, struct findings *findings) {
    struct arena *arena = arena_new();
    struct chains *chains = ARENA_NEW(arena, struct chains);
    *chains = (struct chains){
        .extent = extent, .findings = findings, .arena = arena, .by_number = map_new(), .by_end = map_new()};
    for (size_t i = 0; i < checkpoint_count; i++) {
        for (size_t j = 0; j < checkpoints[i].count; j++) {
            const struct chain_head *head = &checkpoints[i].heads[j];
            struct mark *mark = ARENA_NEW(arena, struct mark);
            *mark =
                (struct mark){.key = {head->partition, head->chain.next_sequence}, .root = head->chain.root};
            void **slot = map_slot(chains->by_end, bytes_of(mark->key, sizeof mark->key));
            mark->same_key = *slot;
            *slot = *ARENA_PUSH(arena, chains->marks, chains->mark_count) = mark;
        }
    }
    return chains;
}

void chains_free(struct chains *chains) {
    if (!chains)
        return;
    map_free(chains->by_number);
    map_free(chains->by_end);
    arena_free(chains->arena);
}

// A checkpoint that states another root for this end of a batch is a finding.
static void meet_marks(struct chains *chains, const struct decision *decision, struct position at,
                       struct chain chain) {
    int64_t key[] = {at.partition, chain.next_sequence};
    for (struct mark *mark = map_get(chains->by_end, bytes_of(key, sizeof key)); mark;
         mark = mark->same_key) {
        mark->matched = digest_eq(&mark->root, &chain.root);
        if (!mark->matched)
            findings_add(chains->findings, FINDING_CHANGED, at, decision,
                         "it is signed, but a checkpoint states another history up to here");
    }
}

static void report_dropped(struct chains *chains, struct position at, int64_t first_missing,
                           const char *hint) {
    int64_t count = at.sequence - first_missing;
    at.sequence = first_missing;
    findings_add(chains->findings, FINDING_DROPPED, at, NULL, "%" PRId64 " decision%s missing here%s", count,
                 count == 1 ? " is" : "s are", hint);
}

static struct partition *start_partition(struct chains *chains, const struct decision *decision,
                                         struct position at) {
    const struct receipt *receipt = decision->receipt;
    struct partition *partition = ARENA_NEW(chains->arena, struct partition);
    *partition = (struct partition){.number = at.partition, .first = at.sequence, .next = at.sequence};
    *ARENA_PUSH(chains->arena, chains->partitions, chains->partition_count) = partition;
    map_put(chains->by_number, bytes_of(&partition->number, sizeof partition->number), partition);
    if (at.sequence == 0)
        return partition;
    chains->has_gaps = true;
    if (receipt->index == 0)
        meet_marks(chains, decision, at, (struct chain){at.sequence, receipt->previous_root});
    if (chains->extent == LOG_WHOLE)
        report_dropped(chains, at, 0,
                       "; for a log that starts late give --trimmed, and for a filtered one --partial");
    return partition;
}

// A decision that is behind its place. If it was missed there, it has only been moved.
static void take_late(struct chains *chains, const struct partition *partition,
                      const struct decision *decision, struct position at) {
    struct finding *first = &chains->findings->first;
    if (first->kind == FINDING_DROPPED && first->at.partition == at.partition &&
        first->at.sequence == at.sequence) {
        struct position missed = first->at;
        first->kind = FINDING_NONE;
        findings_add(chains->findings, FINDING_REORDERED, missed, decision,
                     "it belongs here, but comes at %s", place_text(chains->arena, at.place).ptr);
    } else if (chains->extent == LOG_PARTIAL ? at.sequence != partition->next - 1
                                             : at.sequence < partition->first) {
        findings_add(chains->findings, FINDING_REORDERED, at, decision, "it comes after decision %" PRId64,
                     partition->next - 1);
    } else {
        findings_add(chains->findings, FINDING_INSERTED, at, decision,
                     "the log has already had that decision");
    }
}

static bool follows_batch(const struct partition *partition, const struct receipt *receipt) {
    const struct chain *batch = &partition->batch;
    if (receipt->first_sequence < batch->next_sequence)
        return digest_eq(&receipt->root, &batch->root);
    return receipt->first_sequence > batch->next_sequence || digest_eq(&receipt->previous_root, &batch->root);
}

void chains_add(struct chains *chains, const struct decision *decision, struct position at) {
    const struct receipt *receipt = decision->receipt;
    struct partition *partition = map_get(chains->by_number, bytes_of(&at.partition, sizeof at.partition));
    if (!partition)
        partition = start_partition(chains, decision, at);
    if (at.sequence < partition->next) {
        take_late(chains, partition, decision, at);
        return;
    }
    chains->has_gaps |= at.sequence > partition->next;
    if (at.sequence > partition->next && chains->extent != LOG_PARTIAL)
        report_dropped(chains, at, partition->next, "; if the log was filtered, give --partial");
    if (!follows_batch(partition, receipt))
        findings_add(chains->findings, FINDING_CHANGED, at, decision,
                     "it is signed, but as part of another chain than the decision before it");
    chains->batches += receipt->first_sequence >= partition->batch.next_sequence;
    partition->next = at.sequence + 1;
    partition->batch = (struct chain){receipt->first_sequence + receipt->size, receipt->root};
    if (partition->next == partition->batch.next_sequence) {
        partition->finished = partition->batch;
        meet_marks(chains, decision, at, partition->batch);
    }
}

static void finish_mark(struct chains *chains, const struct mark *mark, uint64_t ordinal,
                        struct chain_totals *totals) {
    int32_t number = (int32_t)mark->key[0];
    const struct partition *partition = map_get(chains->by_number, bytes_of(&number, sizeof number));
    struct position at = {
        .partition = number, .sequence = partition ? partition->next : 0, .ordinal = ordinal};
    if (mark->matched) {
        totals->heads_matched++;
    } else if (partition && mark->key[1] <= partition->first) {
        totals->heads_passed_over++;
    } else if (mark->key[1] > at.sequence) {
        findings_add(chains->findings, FINDING_CUT_SHORT, at, NULL,
                     "the log ends before it, but a checkpoint counts %" PRId64 " decisions there",
                     mark->key[1]);
    } else {
        at.sequence = mark->key[1] - 1;
        findings_add(chains->findings, FINDING_CHANGED, at, NULL,
                     "a checkpoint states that a batch ends with it, and none does");
    }
}

// What failed its receipt took no decision's place, if the chain is whole without it.
static void tell_inserted_from_changed(struct chains *chains) {
    struct finding *first = &chains->findings->first;
    const struct partition *partition =
        map_get(chains->by_number, bytes_of(&first->at.partition, sizeof first->at.partition));
    if (first->receipt_failed && !chains->has_gaps && partition && first->at.sequence >= 0 &&
        first->at.sequence < partition->next)
        first->kind = FINDING_INSERTED;
}

static int compare_partitions(const void *a, const void *b) {
    int32_t left = (*(struct partition *const *)a)->number, right = (*(struct partition *const *)b)->number;
    return (left > right) - (left < right);
}

struct chain_totals chains_finish(struct chains *chains, uint64_t ordinal, struct arena *arena) {
    struct chain_totals totals = {.partitions = chains->partition_count, .batches = chains->batches};
    if (chains->partition_count)
        qsort(chains->partitions, chains->partition_count, sizeof *chains->partitions, compare_partitions);
    for (size_t i = 0; i < chains->partition_count; i++) {
        const struct partition *partition = chains->partitions[i];
        struct position end = {
            .partition = partition->number, .sequence = partition->batch.next_sequence, .ordinal = ordinal};
        chains->has_gaps |= partition->next < end.sequence;
        if (partition->next < end.sequence && chains->extent == LOG_WHOLE)
            report_dropped(chains, end, partition->next,
                           ", where the log ends inside a batch; if it was filtered, give --partial");
        if (partition->finished.next_sequence)
            *ARENA_PUSH(arena, totals.heads, totals.head_count) =
                (struct chain_head){partition->number, partition->finished};
    }
    for (size_t i = 0; i < chains->mark_count; i++)
        finish_mark(chains, chains->marks[i], ordinal, &totals);
    tell_inserted_from_changed(chains);
    totals.has_gaps = chains->has_gaps;
    return totals;
}
