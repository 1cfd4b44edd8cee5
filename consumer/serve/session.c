#include "consumer/serve/session_private.h"

#include "base/clock.h"
#include "base/log.h"
#include "base/stop.h"
#include "consumer/serve/membership.h"

#include <stdlib.h>

// A node's allowances: for records fetched ahead, and for decisions that are in Redis and not yet in Kafka.
enum { FETCH_BYTES = 16 << 20, BACKLOG_BYTES = 32 << 20 };

// While a transaction commits, a short batch waits up to LINGER_MS to grow. Settled early, it would start the
// next transaction without the records that come meanwhile. A worker that is behind waits longer, since each
// transaction costs the broker as much as a thousand records.
enum { LINGER_MS = 100, CATCH_UP_MS = 400 };
enum { IDLE_MS = 100, ROUNDS_MS = 500 };

bool session_follow_edition(struct worker *worker, struct error *error) {
    struct edition *edition = node_newer_edition(worker->node, worker->edition);
    if (edition) {
        engine_set_policies(worker->engine, edition->policies);
        engine_set_keys(worker->engine, edition->approvers, edition->executors);
        edition_release(worker->edition);
        worker->edition = edition;
        worker->totals_filled = false;
    }
    bool found = false;
    if (!worker->totals_filled && worker->node->settings->fill_totals &&
        !recovery_has_new_total(worker->ledger, worker->edition->policies, &found, error))
        return false;
    worker->totals_filled = !found;
    return true;
}

static bool confirm(void *context, struct error *error) {
    struct session *session = context;
    return redis_ledger_confirm(session->second_ledger, &session->claim, error);
}

static void published(void *context, const struct parcel *parcels) {
    struct session *session = context;
    struct error error;
    for (const struct parcel *parcel = parcels; parcel; parcel = parcel->next)
        for (size_t i = 0; i < session->claim.count; i++)
            if (session->claim.partitions[i] == parcel->partition)
                session->published[i] = parcel->next_sequence;
    if (!redis_ledger_trim(session->second_ledger, &session->claim, session->published, &error))
        log_debug("the journal is left for the next transaction to trim: %s", error.message);
}

// Runs inside a poll, or inside the consumer's close.
static void on_rebalance(rd_kafka_t *consumer, rd_kafka_resp_err_t event,
                         rd_kafka_topic_partition_list_t *list, void *opaque) {
    struct session *session = opaque;
    if (session->publisher && !session->failed) {
        session->failed = !publisher_drain(session->publisher, &session->failure);
        if (!session->failed)
            takeover_end(session);
        if (!session->failed && event == RD_KAFKA_RESP_ERR__ASSIGN_PARTITIONS) {
            session->failed = !takeover_begin(session, list, &session->failure);
            if (!session->failed)
                return;
        }
    }
    rd_kafka_assign(consumer, NULL);
}

static void on_records(rd_kafka_t *consumer, void *waker) {
    (void)consumer;
    waker_wake(waker);
}

static bool take_everything(struct session *session, struct error *error) {
    const char *topic = session->settings->actions_topic;
    int32_t count;
    if (!kafka_topic_require(session->consumer, session->settings, topic, &count, error))
        return false;
    rd_kafka_topic_partition_list_t *all = rd_kafka_topic_partition_list_new(count);
    rd_kafka_topic_partition_list_add_range(all, topic, 0, count - 1);
    bool ok = takeover_begin(session, all, error);
    rd_kafka_topic_partition_list_destroy(all);
    return ok;
}

static bool join(struct session *session, struct error *error) {
    const struct settings *settings = session->settings;
    const char *group = session->worker->node->group;
    rd_kafka_conf_t *conf =
        membership_conf_new(settings, group ? group : "unused", session_share(session, FETCH_BYTES), error);
    if (!conf)
        return false;
    rd_kafka_conf_set_rebalance_cb(conf, on_rebalance);
    rd_kafka_conf_set_opaque(conf, session);
    session->consumer = kafka_client_new(RD_KAFKA_CONSUMER, conf, error);
    if (!session->consumer)
        return false;
    rd_kafka_poll_set_consumer(session->consumer);
    rd_kafka_queue_t *queue = rd_kafka_queue_get_consumer(session->consumer);
    rd_kafka_queue_cb_event_enable(queue, on_records, session->worker->waker);
    rd_kafka_queue_destroy(queue);
    return group ? membership_subscribe(session->consumer, settings, settings->actions_topic, error)
                 : take_everything(session, error);
}

// Keeps the lag current, and lets an idle worker notice that Redis has gone or that it has been fenced.
static bool make_rounds(struct session *session, struct error *error) {
    for (size_t i = 0; i < session->claim.count; i++) {
        const struct partition *partition = &session->partitions[i];
        int64_t first = 0, end = intake_end_offset(session, partition, &first);
        int64_t next = partition->position.offset > first ? partition->position.offset : first;
        if (end >= 0)
            monitor_set_lag(session->worker->node->monitor, partition->number, end > next ? end - next : 0);
    }
    if (!redis_ledger_confirm(session->worker->ledger, &session->claim, error))
        return false;
    session->worker->healthy |= session->claim.count > 0;
    return true;
}

// Settles the lanes that have a full batch, or all of them, as far as the publisher can take more.
static bool settle_lanes(struct session *session, bool all, bool *any, struct error *error) {
    bool ok = true;
    size_t backlog_bytes = 0, count = session->claim.count;
    for (size_t turn = 0; ok && turn < count; turn++) {
        struct partition *partition = &session->partitions[session->next_turn % count];
        size_t pending = lane_pending(partition->lane);
        if (pending >= (all ? 1 : partition->batch_limit)) {
            ok = publisher_check(session->publisher, &backlog_bytes, error);
            if (backlog_bytes >= session_share(session, BACKLOG_BYTES))
                break;
            ok = ok && settle_partition(session, partition, any, error);
        }
        session->next_turn++;
    }
    return ok;
}

static bool step(struct session *session, struct error *error) {
    bool busy = false, behind = false;
    size_t backlog_bytes;
    if (!intake_read(session, &busy, &behind, error))
        return false;
    if (session->failed)
        return error_set(error, "%s", session->failure.message);
    if (!publisher_check(session->publisher, &backlog_bytes, error)) {
        monitor_count(session->worker->node->monitor, MONITOR_TRANSACTION_ABORTED, 1);
        return false;
    }
    int64_t now_ms = clock_monotonic_ms();
    int64_t waited_ms = now_ms - session->settled_all_ms;
    bool all = (!behind && !backlog_bytes) || waited_ms >= (behind ? CATCH_UP_MS : LINGER_MS);
    if (all)
        session->settled_all_ms = now_ms;
    if (!settle_lanes(session, all, &busy, error))
        return false;
    if (all || !behind || backlog_bytes >= session_share(session, BACKLOG_BYTES) / 2)
        publisher_send(session->publisher);
    if (now_ms >= session->next_rounds_ms) {
        session->next_rounds_ms = now_ms + ROUNDS_MS;
        return make_rounds(session, error);
    }
    if (!busy)
        waker_wait(session->worker->waker, session->pending_count && !all ? LINGER_MS - waited_ms : IDLE_MS);
    return true;
}

static bool decide_until_stopped(struct session *session, struct error *error) {
    while (!stop_requested()) {
        if (!session_follow_edition(session->worker, error))
            return false;
        if (!session->worker->totals_filled)
            break;
        if (!step(session, error))
            return false;
    }
    return publisher_drain(session->publisher, error);
}

bool session_run(struct worker *worker, struct history *history, struct error *error) {
    const struct node *node = worker->node;
    const struct settings *settings = node->settings;
    struct session session = {.worker = worker,
                              .settings = settings,
                              .history = history,
                              .records = memory_zalloc((size_t)settings->batch_size, sizeof(str))};
    struct buf id = {0};
    buf_printf(&id, "%s.%s.%zu", node->group ? node->group : "dev", node->name, worker->index);
    const struct publisher_config config = {.settings = settings,
                                            .transactional_id = buf_cstr(&id),
                                            .max_record_bytes = node->record_limit,
                                            .backlog_bytes = session_share(&session, BACKLOG_BYTES),
                                            .waker = worker->waker,
                                            .confirm = confirm,
                                            .published = published,
                                            .context = &session};
    bool ok = (session.second_ledger = redis_ledger_open(settings, error)) != NULL &&
              (session.publisher = publisher_start(&config, error)) != NULL && join(&session, error) &&
              decide_until_stopped(&session, error);
    if (!ok)
        monitor_set_trouble(node->monitor, worker->index, error->message);
    publisher_stop(session.publisher);
    session.publisher = NULL;
    takeover_end(&session);
    membership_close(session.consumer);
    redis_ledger_close(session.second_ledger);
    buf_free(&id);
    buf_free(&session.entry);
    free(session.records);
    return ok;
}
