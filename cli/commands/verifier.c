#include "cli/command.h"

#include "reconcile/cache/memory.h"
#include "solver/verifier/verifier.h"

static enum exit_status run(const struct invocation *invocation, struct error *error) {
    struct cache *cache = cache_memory_new(CACHE_MEMORY_DEFAULT_BYTES);
    bool ran = verifier_run(invocation->settings, cache, error);
    cache_close(cache);
    return ran ? EXIT_FINE : EXIT_TROUBLE;
}

const struct command command_verifier = {
    .name = "verifier",
    .summary = "run a remote verifier, on cvc5",
    .description =
        "Serves second opinions over HTTP: it reads each action for itself and decides it with cvc5. "
        "Give its URL to serve, check or replay as --remote. It answers only for the policies that it "
        "holds; SIGHUP reloads them.\n\n"
        "Set INTERLOCK_REMOTE_TOKEN to the same secret on both sides. Without one it listens only on "
        "loopback.",
    .example = "interlock verifier -p examples/quickstart/policy.yaml --listen 127.0.0.1:0",
    .groups = SETTINGS_VERIFIER | SETTINGS_LLM,
    .needs_policy = true,
    .run = run,
};
