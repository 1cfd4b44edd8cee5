#include "consumer/serve/worker.h"

#include "base/log.h"
#include "base/stop.h"
#include "consumer/serve/session.h"

#include <stdlib.h>

enum { FIRST_PAUSE_MS = 20, LONGEST_PAUSE_MS = 1000 };

static bool recover(struct worker *worker, struct history *history, struct error *error) {
    struct recovery recovery = {.settings = worker->node->settings,
                                .edition = worker->edition,
                                .ledger = worker->ledger,
                                .history = history,
                                .need = worker->totals_filled ? worker->need : RECOVER_REBUILD};
    bool ok = recovery_run(&recovery, error);
    worker->hopeless = recovery.hopeless;
    // If another worker was repairing, a need that is still there shows again in the next session.
    worker->need = RECOVER_IF_UNCHECKED;
    worker->totals_filled |= recovery.rebuilt;
    if (recovery.rebuilt && recovery.decision_count)
        monitor_count(worker->node->monitor, MONITOR_LEDGER_REBUILD, 1);
    return ok;
}

static bool attempt(struct worker *worker, struct error *error) {
    struct history *history = NULL;
    bool ok = session_follow_edition(worker, error) &&
              (history = history_open(worker->node->settings, worker->node->group, error)) != NULL &&
              recover(worker, history, error) && session_run(worker, history, error);
    history_close(history);
    return ok;
}

static void *run(void *argument) {
    struct worker *worker = argument;
    struct error error, told = {0};
    int64_t pause_ms = FIRST_PAUSE_MS;
    while (!stop_requested()) {
        worker->healthy = false;
        if (attempt(worker, &error))
            continue;
        if (stop_requested()) {
            if (worker->healthy)
                log_warning("worker %zu leaves its last batches to the next owner: %s", worker->index,
                            error.message);
            break;
        }
        if (worker->hopeless) {
            node_fail(worker->node, &error);
            break;
        }
        if (worker->healthy)
            pause_ms = FIRST_PAUSE_MS;
        if (worker->healthy || strcmp(error.message, told.message) != 0)
            log_warning("worker %zu waits and tries again: %s", worker->index, error.message);
        told = error;
        monitor_set_trouble(worker->node->monitor, worker->index, error.message);
        stop_wait(pause_ms);
        pause_ms = 2 * pause_ms < LONGEST_PAUSE_MS ? 2 * pause_ms : LONGEST_PAUSE_MS;
    }
    return NULL;
}

static void release(struct worker *worker) {
    engine_free(worker->engine);
    decision_codec_free(worker->codec);
    sealer_free(worker->sealer);
    redis_ledger_close(worker->ledger);
    waker_free(worker->waker);
    edition_release(worker->edition);
    free(worker);
}

static bool make_engine(struct worker *worker, struct error *error) {
    const struct node *node = worker->node;
    const struct engine_config config = {
        .settings = node->settings,
        .policies = worker->edition->policies,
        .ledger = redis_ledger_reader(worker->ledger),
        .remote = node->remote,
        .llm = node->llm,
        .waker = worker->waker,
        .approvers = worker->edition->approvers,
        .executors = worker->edition->executors,
        .require_id = node->group && !node->settings->trust_agents,
    };
    worker->engine = engine_new(&config, error);
    return worker->engine != NULL;
}

struct worker *worker_start(struct node *node, size_t index, struct error *error) {
    struct worker *worker = MEMORY_NEW(struct worker);
    *worker = (struct worker){
        .node = node, .index = index, .edition = node_newer_edition(node, NULL), .sealer = sealer_new()};
    monitor_set_trouble(node->monitor, index, "starting");
    if ((worker->waker = waker_new(error)) != NULL &&
        (worker->ledger = redis_ledger_open(node->settings, error)) != NULL &&
        (worker->codec = decision_codec_new(node->settings, error)) != NULL &&
        decision_codec_register(worker->codec, error) && make_engine(worker, error) &&
        (pthread_create(&worker->thread, NULL, run, worker) == 0 ||
         error_set(error, "cannot start a worker")))
        return worker;
    release(worker);
    return NULL;
}

void worker_stop(struct worker *worker) {
    if (!worker)
        return;
    waker_wake(worker->waker);
    pthread_join(worker->thread, NULL);
    release(worker);
}
