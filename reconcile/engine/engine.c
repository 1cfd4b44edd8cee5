#include "reconcile/engine/pending.h"

#include "reconcile/engine/fact_list.h"
#include "schemas/action_codec.h"
#include "solver/policy/index_list.h"

#include <stdlib.h>

struct engine *engine_new(const struct engine_config *config, struct error *error) {
    struct action_codec *codec = action_codec_new(config->settings, error);
    if (!codec)
        return NULL;
    struct engine *engine = MEMORY_NEW(struct engine);
    engine->config = *config;
    engine->codec = codec;
    engine->batch_view = view_new(config->ledger);
    engine->batch_arena = arena_new();
    action_codec_set_default_agent(codec, config->default_agent);
    engine_set_policies(engine, config->policies);
    return engine;
}

void engine_free(struct engine *engine) {
    if (!engine)
        return;
    while (engine->spare) {
        struct pending *spare = engine->spare;
        engine->spare = spare->next;
        arena_free(spare->arena);
        free(spare);
    }
    checkers_release(engine->checkers);
    action_codec_free(engine->codec);
    buf_free(&engine->scratch);
    view_free(engine->batch_view);
    arena_free(engine->batch_arena);
    free(engine);
}

void engine_set_policies(struct engine *engine, struct policy_set *policies) {
    struct checkers *old = engine->checkers;
    engine->checkers = checkers_new(policies, engine->config.settings->solver_work);
    checkers_release(old);
}

void engine_set_keys(struct engine *engine, const struct keyring *approvers,
                     const struct keyring *executors) {
    engine->config.approvers = approvers;
    engine->config.executors = executors;
}

void engine_additions(struct engine *engine, const struct decision *allowed, struct arena *arena,
                      struct addition **added, size_t *count, size_t *unknown) {
    struct error no_policy;
    struct checker *checker =
        allowed->action ? checkers_choose(engine->checkers, allowed->action, &no_policy) : NULL;
    *added = NULL;
    *count = *unknown = 0;
    if (!checker)
        return;
    const struct policy *policy = checker->policy;
    struct facts facts;
    extract(checker->extractor, allowed->action, allowed->trusted, allowed->time_ms, arena, &facts);
    fact_list_reuse(policy, allowed, arena, &facts);
    const struct total_scope scope = {policy,
                                      &checker->calendar,
                                      allowed->agent,
                                      allowed->run,
                                      facts.values,
                                      allowed->time_ms,
                                      engine->config.settings->run_lifetime_ms};
    for (size_t i = 0; i < policy->total_count; i++) {
        const struct total *total = &policy->totals[i];
        struct addition addition;
        if (!index_list_overlaps(facts.kinds, total->kinds))
            continue;
        if (facts.refused || !total_locate(&scope, total, &engine->scratch, &addition) ||
            !total_amount(total, facts.values, &addition.amount)) {
            ++*unknown;
        } else if (decimal_sign(addition.amount) > 0) {
            addition.key = arena_copy(arena, addition.key);
            *ARENA_PUSH(arena, *added, *count) = addition;
        }
    }
}
