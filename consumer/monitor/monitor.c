#include "consumer/monitor/monitor.h"

#include "base/http/server.h"
#include "base/log.h"
#include "consumer/monitor/metrics.h"

#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>

struct monitor {
    struct http_server *server; // NULL when nobody can ask, and then nothing is counted
    pthread_mutex_t lock;
    struct metrics *metrics;
    char **troubles; // by worker; NULL for one that can decide
    size_t worker_count;
};

static const struct {
    enum metric metric;
    str label;
} events[] = {
    [MONITOR_LEDGER_CONFLICT] = {METRIC_LEDGER_CONFLICTS, {0}},
    [MONITOR_LEDGER_REBUILD] = {METRIC_LEDGER_REBUILDS, {0}},
    [MONITOR_JOURNAL_REPUBLISHED] = {METRIC_JOURNALS_REPUBLISHED, {0}},
    [MONITOR_TRANSACTION_ABORTED] = {METRIC_TRANSACTIONS_ABORTED, {0}},
    [MONITOR_RELOAD_DONE] = {METRIC_RELOADS, STR_INIT("done")},
    [MONITOR_RELOAD_FAILED] = {METRIC_RELOADS, STR_INIT("failed")},
    [MONITOR_SHADOW_SAME] = {METRIC_SHADOW, STR_INIT("same")},
    [MONITOR_SHADOW_LOOSER] = {METRIC_SHADOW, STR_INIT("looser")},
    [MONITOR_SHADOW_TIGHTER] = {METRIC_SHADOW, STR_INIT("tighter")},
};

static void add_named(struct metrics *metrics, enum metric metric, const char *label, int64_t amount) {
    str value = str_from(label);
    metrics_add(metrics, metric, &value, amount);
}

static void count_event(struct metrics *metrics, enum monitor_event event, uint64_t times) {
    metrics_add(metrics, events[event].metric, events[event].label.len ? &events[event].label : NULL,
                (int64_t)times);
}

static void count_remote(struct metrics *metrics, const struct opinion *remote) {
    if (!remote->backend.len || str_is(remote->backend, "none"))
        return;
    metrics_add(metrics, METRIC_REMOTE_VERDICTS, NULL, 1);
    if (remote->result == RESULT_ERROR)
        metrics_add(metrics, METRIC_REMOTE_ERRORS, NULL, 1);
    else if (!remote->cached)
        metrics_observe(metrics, METRIC_REMOTE_LATENCY, remote->latency_ms);
}

// What every decision adds to is tallied first, so that an allowed action costs no look-up.
static void count_batch(struct metrics *metrics, const struct decision *decisions, size_t count) {
    int64_t results[COUNT_OF(result_names)] = {0}, dispositions[COUNT_OF(disposition_names)] = {0};
    int64_t local_hits = 0, remote_hits = 0;
    for (size_t at = 0; at < count; at++) {
        const struct decision *decision = &decisions[at];
        results[decision->result]++;
        dispositions[decision->disposition]++;
        if (decision->duplicate) { // its verdicts were counted the first time
            metrics_add(metrics, METRIC_DUPLICATES, NULL, 1);
            continue;
        }
        local_hits += decision->local.cached;
        remote_hits += decision->remote.cached;
        count_remote(metrics, &decision->remote);
        if (decision->disagreement)
            metrics_add(metrics, METRIC_DISAGREEMENTS, NULL, 1);
        for (size_t i = 0; i < decision->reason_count; i++)
            metrics_add(metrics, METRIC_REASONS,
                        (str[]){decision->policy, decision->reasons[i].rule, decision->reasons[i].code}, 1);
    }
    for (size_t i = 0; i < COUNT_OF(results); i++)
        add_named(metrics, METRIC_DECISIONS, result_names[i], results[i]);
    for (size_t i = 0; i < COUNT_OF(dispositions); i++)
        add_named(metrics, METRIC_DISPOSITIONS, disposition_names[i], dispositions[i]);
    add_named(metrics, METRIC_CACHE_HITS, "local", local_hits);
    add_named(metrics, METRIC_CACHE_HITS, "remote", remote_hits);
}

static const char *first_trouble(const struct monitor *monitor) {
    for (size_t i = 0; i < monitor->worker_count; i++)
        if (monitor->troubles[i])
            return monitor->troubles[i];
    return monitor->worker_count ? NULL : "starting";
}

static void answer(void *context, struct http_exchange *exchange) {
    struct monitor *monitor = context;
    pthread_mutex_lock(&monitor->lock);
    const char *trouble = first_trouble(monitor);
    exchange->status = 200;
    if (!str_is(exchange->method, "GET")) {
        exchange->status = 405;
    } else if (str_is(exchange->path, "/metrics")) {
        metrics_set(monitor->metrics, METRIC_READY, NULL, !trouble);
        exchange->reply_type = "text/plain; version=0.0.4; charset=utf-8";
        metrics_write(monitor->metrics, &exchange->reply);
    } else if (str_is(exchange->path, "/healthz")) {
        buf_add_cstr(&exchange->reply, "alive\n");
    } else if (str_is(exchange->path, "/readyz")) {
        exchange->status = trouble ? 503 : 200;
        buf_printf(&exchange->reply, "%s\n", trouble ? trouble : "ready");
    } else {
        exchange->status = 404;
        buf_add_cstr(&exchange->reply, "the routes are /metrics, /healthz and /readyz\n");
    }
    pthread_mutex_unlock(&monitor->lock);
}

struct monitor *monitor_start(const struct settings *settings, struct error *error) {
    struct monitor *monitor = MEMORY_NEW(struct monitor);
    pthread_mutex_init(&monitor->lock, NULL);
    if (!settings->monitor)
        return monitor;

    // Counters start at zero, since Prometheus sees no increase in a series' first sample.
    monitor->metrics = metrics_new();
    add_named(monitor->metrics, METRIC_BUILD, INTERLOCK_VERSION, 1);
    count_batch(monitor->metrics, NULL, 0);
    for (enum monitor_event event = 0; event < COUNT_OF(events); event++)
        count_event(monitor->metrics, event, 0);

    struct http_server_config config = {.address = settings->monitor, .handle = answer, .context = monitor};
    monitor->server = http_server_start(&config, error);
    if (!monitor->server) {
        error_prepend(error, "monitor");
        monitor_stop(monitor);
        return NULL;
    }
    log_info("metrics are at %s/metrics", http_server_url(monitor->server));
    return monitor;
}

void monitor_stop(struct monitor *monitor) {
    if (!monitor)
        return;
    http_server_stop(monitor->server);
    for (size_t i = 0; i < monitor->worker_count; i++)
        free(monitor->troubles[i]);
    free(monitor->troubles);
    metrics_free(monitor->metrics);
    pthread_mutex_destroy(&monitor->lock);
    free(monitor);
}

const char *monitor_url(const struct monitor *monitor) {
    return monitor->server ? http_server_url(monitor->server) : NULL;
}

void monitor_count_decisions(struct monitor *monitor, const struct decision *decisions, size_t count) {
    if (!monitor->server)
        return;
    pthread_mutex_lock(&monitor->lock);
    count_batch(monitor->metrics, decisions, count);
    pthread_mutex_unlock(&monitor->lock);
}

void monitor_count(struct monitor *monitor, enum monitor_event event, uint64_t times) {
    if (!monitor->server)
        return;
    pthread_mutex_lock(&monitor->lock);
    count_event(monitor->metrics, event, times);
    pthread_mutex_unlock(&monitor->lock);
}

void monitor_set_lag(struct monitor *monitor, int32_t partition, int64_t lag) {
    if (!monitor->server)
        return;
    char number[sizeof "-2147483648"];
    str label = {number, (size_t)snprintf(number, sizeof number, "%d", partition)};
    pthread_mutex_lock(&monitor->lock);
    metrics_set(monitor->metrics, METRIC_LAG, &label, lag);
    pthread_mutex_unlock(&monitor->lock);
}

void monitor_set_trouble(struct monitor *monitor, size_t worker, const char *trouble) {
    if (!monitor->server)
        return;
    pthread_mutex_lock(&monitor->lock);
    while (monitor->worker_count <= worker) {
        monitor->troubles = memory_resize(monitor->troubles, monitor->worker_count + 1, sizeof(char *));
        monitor->troubles[monitor->worker_count++] = memory_strdup("starting");
    }
    free(monitor->troubles[worker]);
    monitor->troubles[worker] = trouble ? memory_strdup(trouble) : NULL;
    pthread_mutex_unlock(&monitor->lock);
}
