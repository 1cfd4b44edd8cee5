#include "consumer/serve/serve.h"
#include "base/stop.h"
#include "cli/command.h"

static enum exit_status run(const struct invocation *invocation, struct error *error) {
    stop_watch_signals();
    struct server *server = serve_start(invocation->settings, &(struct serve_options){0}, error);
    if (!server)
        return EXIT_TROUBLE;
    serve_wait(server);
    return serve_stop(server, error) ? EXIT_FINE : EXIT_TROUBLE;
}

const struct command command_serve = {
    .name = "serve",
    .operands = "",
    .summary = "decide the actions topic and publish signed decisions",
    .description = "Reads actions from Kafka, checks each with both verifiers against totals in Redis, and "
                   "publishes exactly one signed decision for each. Missing topics are created. Start more "
                   "nodes with the same settings to share the partitions.\n\n"
                   "It needs --key, --remote (a URL, or none) and either --stamp-keys or --trust-agents. It "
                   "waits out an outage of Kafka or Redis, and rebuilds a ledger that Redis has lost. SIGHUP "
                   "reloads policies, registries and keys; SIGTERM stops it cleanly.",
    .example =
        "interlock keygen build/serve-example.key && "
        "interlock serve -p examples/quickstart/policy.yaml --key build/serve-example.key --remote none "
        "--trust-agents",
    .groups = SETTINGS_POLICY | SETTINGS_DECIDE | SETTINGS_REMOTE | SETTINGS_LLM | SETTINGS_KAFKA |
              SETTINGS_REDIS | SETTINGS_SERVE | SETTINGS_KEY | SETTINGS_STAMP | SETTINGS_MONITOR |
              SETTINGS_LOG,
    .needs_policy = true,
    .run = run,
};
