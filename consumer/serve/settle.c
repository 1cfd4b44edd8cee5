#include "consumer/serve/session_private.h"

#include "base/fault.h"
#include "base/utf8.h"

#include <stdlib.h>

enum { ENVELOPE_BYTES = 256 }; // room for what Kafka puts around a record
enum { LONGEST_NAME = 256, LARGEST_BATCH_BYTES = 4 << 20 };

bool settle_publish(struct session *session, int32_t partition, str bytes, struct position *to,
                    struct error *error) {
    struct journal_entry entry;
    if (!journal_open(bytes, &entry, error))
        return false;
    struct buf note = {0};
    position_write(&note, &entry.to);
    struct parcel_record *records = memory_alloc(entry.count * sizeof *records), *next = records;
    for (struct journal_record record; journal_next(&entry, &record);)
        *next++ = (struct parcel_record){record.key, record.value, record.traceparent};
    publisher_add(session->publisher, &(struct parcel){.partition = partition,
                                                       .next_offset = entry.to.offset,
                                                       .next_sequence = entry.to.chain.next_sequence,
                                                       .note = buf_str(&note),
                                                       .records = records,
                                                       .count = entry.count});
    free(records);
    buf_free(&note);
    *to = entry.to;
    return true;
}

static struct position seal(struct session *session, const struct partition *partition, struct batch *batch) {
    struct worker *worker = session->worker;
    struct chain chain = partition->position.chain;
    sealer_seal(worker->sealer, worker->edition->key, worker->codec, &chain, batch->decisions, batch->count,
                session->records);
    return position_after(&batch->decisions[batch->count - 1]);
}

static size_t record_size(const struct session *session, const struct batch *batch, size_t index) {
    return batch->decisions[index].agent.len + session->records[index].len + batch->traceparents[index].len;
}

// How many decisions come before the first that the topic would refuse, or that would make the script long.
static size_t count_fitting(const struct session *session, const struct batch *batch) {
    size_t count = 0;
    for (size_t total = 0; count < batch->count && total < LARGEST_BATCH_BYTES; count++) {
        size_t size = record_size(session, batch, count) + ENVELOPE_BYTES;
        if (size > session->worker->node->record_limit)
            break;
        total += size;
    }
    return count;
}

// Puts a small ERROR in place of the batch's only decision, which then changes nothing in the ledger.
static void refuse_as_too_large(const struct session *session, struct batch *batch, struct reason *reason,
                                struct error *text) {
    const struct decision old = batch->decisions[0];
    error_format(
        text,
        "The decision would have %zu bytes, over the limit of %zu (max_decision_size, or the topic's "
        "max.message.bytes).",
        record_size(session, batch, 0) + ENVELOPE_BYTES, session->worker->node->record_limit);
    *reason = (struct reason){.code = STR("decision_too_large"), .message = str_from(text->message)};
    batch->decisions[0] = (struct decision){
        .type = old.type,
        .action_id = utf8_truncate(old.action_id, LONGEST_NAME),
        .agent = utf8_truncate(old.agent, LONGEST_NAME),
        .run = utf8_truncate(old.run, LONGEST_NAME),
        .partition = old.partition,
        .offset = old.offset,
        .result = RESULT_ERROR,
        .reasons = reason,
        .reason_count = 1,
        .advice = reason->message,
        .local = {.backend = STR("none")},
        .remote = {.backend = STR("none")},
        .time_ms = old.time_ms,
        .expires_ms = old.expires_ms,
    };
    batch->changes.count = 0;
}

static void write_entry(struct session *session, const struct batch *batch, const struct position *from,
                        const struct position *to) {
    session->entry.len = 0;
    journal_begin(&session->entry, from, to);
    for (size_t i = 0; i < batch->count; i++)
        journal_add(&session->entry, &(struct journal_record){batch->decisions[i].agent, session->records[i],
                                                              batch->traceparents[i]});
}

static void accept_batch(struct session *session, struct partition *partition, const struct batch *batch) {
    size_t bytes_before = lane_pending_bytes(partition->lane), most = (size_t)session->settings->batch_size;
    monitor_count_decisions(session->worker->node->monitor, batch->decisions, batch->count);
    session->pending_count -= batch->count;
    lane_accept(partition->lane);
    session->pending_bytes -= bytes_before - lane_pending_bytes(partition->lane);
    partition->batch_limit = 2 * partition->batch_limit < most ? 2 * partition->batch_limit : most;
}

static bool commit(struct session *session, struct partition *partition, const struct batch *batch,
                   const struct position *to, struct error *error) {
    struct worker *worker = session->worker;
    write_entry(session, batch, &partition->position, to);
    const struct ledger_commit request = {partition->number, &partition->position, to, &batch->changes,
                                          buf_str(&session->entry)};
    bool conflict = false;
    fault_point("before_redis_commit");
    bool ok = redis_ledger_commit(worker->ledger, &session->claim, &request, &conflict, error);
    if (ok && !conflict) {
        fault_point("after_redis_commit");
        accept_batch(session, partition, batch);
        return settle_publish(session, partition->number, request.entry, &partition->position, error);
    }
    if (conflict) {
        // A long batch would lose for ever to another worker's short ones.
        partition->batch_limit = (batch->count + 1) / 2;
        monitor_count(worker->node->monitor, MONITOR_LEDGER_CONFLICT, 1);
    }
    return ok;
}

bool settle_partition(struct session *session, struct partition *partition, bool *any, struct error *error) {
    struct batch batch;
    struct reason too_large;
    struct error too_large_text;
    if (!lane_settle(partition->lane, partition->batch_limit, &batch, error))
        return false;
    if (!batch.count)
        return true;
    *any = true;
    struct position to = seal(session, partition, &batch);
    size_t fitting = count_fitting(session, &batch);
    if (fitting < batch.count && batch.count > 1) {
        partition->batch_limit = fitting ? fitting : 1;
        return true;
    }
    if (!fitting) {
        refuse_as_too_large(session, &batch, &too_large, &too_large_text);
        to = seal(session, partition, &batch);
    }
    return commit(session, partition, &batch, &to, error);
}
