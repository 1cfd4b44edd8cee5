// The verifier as a process of its own.
#include "solver/verifier/verifier.h"

#include "base/hex.h"
#include "base/log.h"
#include "base/stop.h"

enum { RELOAD_CHECK_MS = 100 };

static void log_policies(const struct policy_set *policies) {
    struct arena *arena = arena_new();
    for (size_t i = 0; i < policy_set_count(policies); i++) {
        const struct policy *policy = policy_set_at(policies, i);
        log_info("holding policy %.*s, hash %s", STR_ARG(policy->name),
                 hex_text(arena, digest_str(&policy->hash)).ptr);
    }
    arena_free(arena);
}

static void reload(struct verifier *verifier, const char *path) {
    struct error error;
    struct policy_set *policies = policy_set_load(path, &error);
    if (!policies) {
        log_error("not reloaded, so the policies stay as they were: %s", error.message);
        return;
    }
    verifier_add_policies(verifier, policies);
    log_policies(policies);
    log_info("reloaded");
    policy_set_release(policies);
}

bool verifier_run(const struct settings *settings, struct cache *cache, struct error *error) {
    stop_watch_signals();
    struct policy_set *policies = policy_set_load(settings->policy, error);
    struct verifier *verifier = policies ? verifier_start_cached(settings, policies, cache, error) : NULL;
    if (verifier)
        log_policies(policies);
    policy_set_release(policies);
    if (!verifier)
        return false;
    log_info("the verifier is at %s%s", verifier_url(verifier),
             settings->remote_token ? "" : " with no token");
    while (!stop_wait(RELOAD_CHECK_MS))
        if (stop_take_reload())
            reload(verifier, settings->policy);
    verifier_stop(verifier);
    return true;
}
