#include "consumer/replay/offline.h"

#include "base/clock.h"
#include "base/log.h"
#include "reconcile/cache/memory.h"
#include "reconcile/ledger/memory.h"
#include "solver/llm/llm.h"
#include "solver/remote/remote.h"

#include <stdlib.h>

struct offline {
    struct engine_config config;
    struct cache *cache;
    struct engine *engine;
    struct lane *lane;
    bool warned;
};

static bool start(struct offline *offline, struct error *error) {
    struct engine_config *config = &offline->config;
    if (!remote_open(config->settings, offline->cache, &config->remote, error) ||
        !llm_open(config->settings, offline->cache, &config->llm, error))
        return false;
    config->waker = waker_new(error);
    offline->engine = config->waker ? engine_new(config, error) : NULL;
    offline->lane = offline->engine ? lane_new(offline->engine, LANE_ANY_PARTITION) : NULL;
    return offline->lane != NULL;
}

struct offline *offline_open(const struct settings *settings, struct policy_set *policies, str default_agent,
                             struct error *error) {
    struct offline *offline = MEMORY_NEW(struct offline);
    offline->cache = cache_memory_new(CACHE_MEMORY_DEFAULT_BYTES);
    offline->config = (struct engine_config){.settings = settings,
                                             .policies = policies,
                                             .ledger = memory_ledger_new(),
                                             .recorded_time = true,
                                             .default_agent = default_agent};
    if (start(offline, error))
        return offline;
    offline_close(offline);
    return NULL;
}

void offline_close(struct offline *offline) {
    if (!offline)
        return;
    lane_free(offline->lane);
    engine_free(offline->engine);
    llm_close(offline->config.llm);
    remote_close(offline->config.remote);
    cache_close(offline->cache);
    waker_free(offline->config.waker);
    memory_ledger_free(offline->config.ledger);
    free(offline);
}

bool offline_is_slow(const struct offline *offline) {
    return offline->config.remote || offline->config.llm;
}

bool offline_push(struct offline *offline, const struct record *record, struct error *error) {
    return lane_push(offline->lane, record, error);
}

static void warn_of_forgotten_time(struct offline *offline, const struct batch *batch) {
    int64_t forgot_until_ms = memory_ledger_forgot_until_ms(offline->config.ledger);
    for (size_t i = 0; forgot_until_ms && !offline->warned && i < batch->count; i++) {
        offline->warned = batch->decisions[i].action && batch->decisions[i].time_ms < forgot_until_ms;
        if (offline->warned)
            log_warning("record %lld is dated before totals and ids that have already expired; "
                        "sort a stream this long by time",
                        (long long)batch->decisions[i].offset);
    }
}

bool offline_decide(struct offline *offline, size_t max_count, struct batch *batch, struct error *error) {
    lane_accept(offline->lane);
    while (lane_settle(offline->lane, max_count, batch, error)) {
        if (batch->count || !lane_pending(offline->lane)) {
            warn_of_forgotten_time(offline, batch);
            memory_ledger_commit(offline->config.ledger, &batch->changes);
            return true;
        }
        waker_wait(offline->config.waker, SECOND_MS);
    }
    return false;
}
