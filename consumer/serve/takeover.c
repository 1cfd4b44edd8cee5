#include "consumer/serve/session_private.h"

#include "base/fault.h"
#include "base/log.h"

#include <stdlib.h>

static bool publish_journal(struct session *session, const struct partition *partition, struct position from,
                            struct error *error) {
    struct worker *worker = session->worker;
    int64_t owed = partition->position.chain.next_sequence - from.chain.next_sequence;
    if (owed <= 0 || fault_without("journal"))
        return true;
    while (from.chain.next_sequence < partition->position.chain.next_sequence) {
        session->entry.len = 0;
        if (!redis_ledger_journal(worker->ledger, partition->number, from.chain.next_sequence,
                                  &session->entry, error))
            return false;
        if (!settle_publish(session, partition->number, buf_str(&session->entry), &from, error)) {
            worker->need = RECOVER_REBUILD;
            return false;
        }
        monitor_count(worker->node->monitor, MONITOR_JOURNAL_REPUBLISHED, 1);
    }
    log_info("partition %d: publishing %lld decisions from the journal", partition->number, (long long)owed);
    return true;
}

static bool check_heads(struct session *session, struct head *heads, const struct position *positions,
                        struct error *error) {
    struct worker *worker = session->worker;
    for (size_t i = 0; i < session->claim.count; i++) {
        enum standing standing;
        if (!recovery_compare(worker->ledger, &heads[i], &positions[i], &standing, error))
            return false;
        if (standing != STANDING_SOUND || heads[i].doubtful) {
            // Unless the partition has been taken from us meanwhile, which explains it.
            if (!redis_ledger_confirm(worker->ledger, &session->claim, error))
                return false;
            worker->need = RECOVER_COMPARE;
            return error_set(error, "Redis and Kafka differ on how far partition %d is decided",
                             heads[i].partition);
        }
    }
    return true;
}

static bool resume(struct session *session, size_t index, const struct position *in_redis,
                   const struct head *head, struct error *error) {
    struct partition *partition = &session->partitions[index];
    *partition = (struct partition){.number = head->partition,
                                    .lane = lane_new(session->worker->engine, head->partition),
                                    .position = *in_redis,
                                    .next_offset = in_redis->offset,
                                    .batch_limit = (size_t)session->settings->batch_size};
    session->published[index] = head->position.chain.next_sequence;
    return publish_journal(session, partition, head->position, error);
}

// The claim comes first: a former owner's transaction has by then either shown its records, and is waited
// for, or will fail to be confirmed.
static bool claim_and_resume(struct session *session, struct error *error) {
    struct worker *worker = session->worker;
    size_t count = session->claim.count;
    struct position *positions = memory_zalloc(count, sizeof *positions);
    struct head *heads = memory_zalloc(count, sizeof *heads);
    const struct history_reading reading = {.keys = worker->edition->receipt_keys};
    for (size_t i = 0; i < count; i++)
        heads[i].partition = session->claim.partitions[i];
    bool ok = redis_ledger_claim(worker->ledger, &session->claim, positions, error);
    fault_point("after_claim");
    ok = ok && history_find_heads(session->history, &reading, heads, count, error) &&
         check_heads(session, heads, positions, error);
    for (size_t i = 0; ok && i < count; i++)
        ok = resume(session, i, &positions[i], &heads[i], error);
    free(positions);
    free(heads);
    return ok && redis_ledger_trim(worker->ledger, &session->claim, session->published, error);
}

static void announce(const struct session *session) {
    struct buf numbers = {0};
    for (size_t i = 0; i < session->claim.count; i++)
        buf_printf(&numbers, " %d", session->claim.partitions[i]);
    log_write(session->worker->node->group ? LOG_LEVEL_INFO : LOG_LEVEL_DEBUG,
              "worker %zu is ready, with partitions%s", session->worker->index,
              numbers.len ? buf_cstr(&numbers) : " none");
    buf_free(&numbers);
}

bool takeover_begin(struct session *session, rd_kafka_topic_partition_list_t *assigned, struct error *error) {
    const struct node *node = session->worker->node;
    size_t count = (size_t)assigned->cnt;
    int32_t *numbers = memory_zalloc(count, sizeof *numbers);
    for (size_t i = 0; i < count; i++)
        numbers[i] = assigned->elems[i].partition;
    session->claim = (struct claim){.partitions = numbers, .count = count};
    session->partitions = memory_zalloc(count, sizeof *session->partitions);
    session->published = memory_zalloc(count, sizeof *session->published);
    if (node->group)
        publisher_set_group(session->publisher, rd_kafka_consumer_group_metadata(session->consumer));
    if (count && !claim_and_resume(session, error))
        return false;
    publisher_send(session->publisher);

    // Before a partition's first decision, an offset that an operator has set for the group is honoured.
    int64_t unstarted = node->group ? RD_KAFKA_OFFSET_STORED : RD_KAFKA_OFFSET_BEGINNING;
    for (size_t i = 0; i < count; i++) {
        const struct position *position = &session->partitions[i].position;
        assigned->elems[i].offset = position->chain.next_sequence ? position->offset : unstarted;
    }
    rd_kafka_resp_err_t code = rd_kafka_assign(session->consumer, assigned);
    if (code)
        return error_set(error, "cannot read Kafka topic %s: %s", session->settings->actions_topic,
                         rd_kafka_err2str(code));
    monitor_set_trouble(node->monitor, session->worker->index, NULL);
    announce(session);
    return true;
}

void takeover_end(struct session *session) {
    struct monitor *monitor = session->worker->node->monitor;
    monitor_set_trouble(monitor, session->worker->index, "waiting for partitions");
    for (size_t i = 0; i < session->claim.count; i++) {
        lane_free(session->partitions[i].lane);
        monitor_set_lag(monitor, session->claim.partitions[i], -1);
    }
    if (session->deferred)
        rd_kafka_message_destroy(session->deferred);
    free((void *)session->claim.partitions);
    free(session->partitions);
    free(session->published);
    session->deferred = NULL;
    session->claim = (struct claim){0};
    session->partitions = NULL;
    session->published = NULL;
    session->pending_count = session->pending_bytes = 0;
}
