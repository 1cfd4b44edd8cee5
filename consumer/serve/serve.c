#include "consumer/serve/serve.h"

#include "base/clock.h"
#include "base/hex.h"
#include "base/log.h"
#include "base/random.h"
#include "base/stop.h"
#include "consumer/serve/policy_store.h"
#include "consumer/serve/shadow.h"
#include "consumer/serve/topics.h"
#include "consumer/serve/worker.h"
#include "reconcile/cache/redis.h"
#include "solver/llm/llm.h"
#include "solver/remote/remote.h"

#include <sched.h>
#include <stdlib.h>

enum { MOST_WORKERS = 64, MOST_DEFAULT_WORKERS = 4, LARGEST_BATCH = 4096, RELOAD_POLL_MS = 50 };
enum { SMALLEST_RECORD_LIMIT = 16 << 10, LARGEST_RECORD_LIMIT = 64 << 20 };

struct server {
    struct node node;
    struct serve_options options;
    struct arena *arena;
    struct cache *cache;
    struct worker *workers[MOST_WORKERS];
    struct shadow *shadow;
};

static bool check_choices(const struct settings *settings, struct error *error) {
    if (!settings->key)
        return error_set(error, "decisions are signed: give --key KEY, which `interlock keygen KEY` makes");
    if (!settings->remote)
        return error_set(error, "give the remote verifier with --remote URL, or --remote none to decide on "
                                "the local check alone");
    if (!settings->stamp_keys && !settings->trust_agents)
        return error_set(error, "give the orchestrator's keys with --stamp-keys FILE, or --trust-agents to "
                                "accept records from anyone who can publish");
    if (settings->stamp_keys && settings->stamp_lifetime_ms >= settings->id_lifetime_ms)
        return error_set(error, "stamp_lifetime must be shorter than id_lifetime, or a "
                                "stamped record could run again once its id is forgotten");
    if (strcmp(settings->actions_topic, settings->decisions_topic) == 0)
        return error_set(error, "actions_topic and decisions_topic must differ");
    return true;
}

static bool check_range(const char *name, int64_t value, int64_t least, int64_t most, const char *unit,
                        struct error *error) {
    return (value >= least && value <= most) ||
           error_set(error, "%s must be from %lld to %lld%s", name, (long long)least, (long long)most, unit);
}

static bool check_ranges(const struct settings *settings, struct error *error) {
    return check_range("workers", settings->workers, 0, MOST_WORKERS, "", error) &&
           check_range("batch_size", settings->batch_size, 1, LARGEST_BATCH, "", error) &&
           check_range("partitions", settings->partitions, 1, 10000, "", error) &&
           check_range("max_decision_size", settings->max_decision_bytes, SMALLEST_RECORD_LIMIT,
                       LARGEST_RECORD_LIMIT, " bytes", error) &&
           check_range("session_timeout", settings->session_timeout_ms, 500, 5 * MINUTE_MS, " ms", error) &&
           check_range("transaction_timeout", settings->transaction_timeout_ms, SECOND_MS, 15 * MINUTE_MS,
                       " ms", error);
}

// The other half is for each worker's publisher and Kafka's threads.
static size_t count_workers(const struct settings *settings) {
    cpu_set_t allowed;
    size_t half = sched_getaffinity(0, sizeof allowed, &allowed) ? 1 : (size_t)CPU_COUNT(&allowed) / 2;
    if (settings->workers)
        return (size_t)settings->workers;
    return half < 1 ? 1 : half < MOST_DEFAULT_WORKERS ? half : MOST_DEFAULT_WORKERS;
}

static bool check_redis(const struct settings *settings, struct error *error) {
    struct redis_ledger *ledger = redis_ledger_open(settings, error);
    redis_ledger_close(ledger);
    return ledger != NULL;
}

static bool prepare_kafka(struct node *node, struct error *error) {
    const struct settings *settings = node->settings;
    rd_kafka_conf_t *conf = kafka_conf_new(settings, RD_KAFKA_PRODUCER, error);
    rd_kafka_t *client = conf ? kafka_client_new(RD_KAFKA_PRODUCER, conf, error) : NULL;
    if (!client)
        return false;
    bool ok = topics_prepare(client, settings, error);
    if (ok)
        node->record_limit = topics_record_limit(client, settings);
    rd_kafka_destroy(client);
    return ok && (node->record_limit >= SMALLEST_RECORD_LIMIT ||
                  error_set(error, "the topic %s needs a max.message.bytes of at least %d",
                            settings->decisions_topic, SMALLEST_RECORD_LIMIT));
}

static bool open_verifiers(struct server *server, struct error *error) {
    struct node *node = &server->node;
    const struct settings *settings = node->settings;
    bool slow_calls = settings->llm || strcmp(settings->remote, "none") != 0;
    return (!slow_calls || (server->cache = cache_redis_open(settings, error)) != NULL) &&
           remote_open(settings, server->cache, &node->remote, error) &&
           llm_open(settings, server->cache, &node->llm, error);
}

static void announce(const struct server *server, const struct policy_set *policies) {
    struct buf hash = {0};
    for (size_t i = 0; i < policy_set_count(policies); i++, hash.len = 0) {
        const struct policy *policy = policy_set_at(policies, i);
        hex_write(&hash, digest_str(&policy->hash));
        log_write(server->options.embedded ? LOG_LEVEL_DEBUG : LOG_LEVEL_INFO,
                  "serving policy %.*s, with hash %s", STR_ARG(policy->name), buf_cstr(&hash));
    }
    buf_free(&hash);
}

// A policy decides nothing before an auditor can get it.
static bool keep_policies(const struct node *node, const struct edition *edition, struct error *error) {
    return !node->group || policy_store_keep(node->settings, edition->policies, error);
}

static bool start_parts(struct server *server, struct error *error) {
    struct node *node = &server->node;
    const struct settings *settings = node->settings;
    if (!check_choices(settings, error) || !check_ranges(settings, error) ||
        (node->edition = edition_load(settings, error)) == NULL || !check_redis(settings, error) ||
        !open_verifiers(server, error) || (node->group && !prepare_kafka(node, error)) ||
        !keep_policies(node, node->edition, error) ||
        (node->monitor = monitor_start(settings, error)) == NULL)
        return false;
    for (size_t i = 0; i < node->worker_count; i++)
        if ((server->workers[i] = worker_start(node, i, error)) == NULL)
            return false;
    announce(server, node->edition->policies);
    return !settings->shadow_policy || (server->shadow = shadow_start(node, error)) != NULL;
}

struct server *serve_start(const struct settings *settings, const struct serve_options *options,
                           struct error *error) {
    struct server *server = MEMORY_NEW(struct server);
    char token[8];
    random_fill(token, sizeof token);
    server->options = *options;
    server->arena = arena_new();
    server->node = (struct node){
        .settings = settings,
        .name = settings->node ? settings->node : hex_text(server->arena, (str){token, sizeof token}).ptr,
        .group = options->embedded ? NULL : topics_group(settings, server->arena),
        .worker_count = options->embedded ? 1 : count_workers(settings),
        .record_limit = (size_t)settings->max_decision_bytes,
    };
    pthread_mutex_init(&server->node.lock, NULL);
    if (start_parts(server, error))
        return server;
    node_fail(&server->node, error);
    return serve_stop(server, error) ? server : NULL;
}

static void reload(struct server *server) {
    struct node *node = &server->node;
    struct error error;
    struct edition *edition = edition_load(node->settings, &error);
    if (!edition || !keep_policies(node, edition, &error)) {
        edition_release(edition);
        log_error("reload failed, so the former policies and keys stay in force: %s", error.message);
        monitor_count(node->monitor, MONITOR_RELOAD_FAILED, 1);
        return;
    }
    if (server->options.on_reload)
        server->options.on_reload(server->options.context, edition->policies);
    node_set_edition(node, edition);
    monitor_count(node->monitor, MONITOR_RELOAD_DONE, 1);
    announce(server, edition->policies);
    log_info("reloaded policies and keys");
}

void serve_wait(struct server *server) {
    while (!stop_wait(RELOAD_POLL_MS))
        if (stop_take_reload())
            reload(server);
}

bool serve_stop(struct server *server, struct error *error) {
    struct node *node = &server->node;
    stop_request();
    for (size_t i = 0; i < MOST_WORKERS; i++)
        worker_stop(server->workers[i]);
    shadow_stop(server->shadow);
    bool ok = !node->failed;
    if (!ok)
        *error = node->failure;
    monitor_stop(node->monitor);
    llm_close(node->llm);
    remote_close(node->remote);
    cache_close(server->cache);
    edition_release(node->edition);
    pthread_mutex_destroy(&node->lock);
    arena_free(server->arena);
    free(server);
    return ok;
}
