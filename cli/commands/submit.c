#include "consumer/submit/submit.h"
#include "base/log.h"
#include "cli/command.h"
#include "cli/decision_output.h"

enum { FLUSH_BYTES = 64 << 10 };

static bool flush(void *context, struct error *error) {
    return decision_output_flush(context, error);
}

static bool print(void *context, const struct decision *decision, struct error *error) {
    struct decision_output *output = context;
    decision_output_add(output, decision);
    return (output->json && output->pending.len < FLUSH_BYTES) || flush(output, error);
}

static enum exit_status run(const struct invocation *invocation, struct error *error) {
    const struct settings *settings = invocation->settings;
    struct stamp_keys *keys = NULL;
    if (settings->stamp_keys && !(keys = stamp_keys_load(settings->stamp_keys, error)))
        return EXIT_TROUBLE;
    bool wait = option_given(invocation, "wait");
    struct decision_output output = {.json = invocation->json};
    const struct submit_config config = {
        .settings = settings,
        .path = invocation->operands[0],
        .stamp_keys = keys,
        .avro = option_given(invocation, "avro"),
        .on_decision = wait ? print : NULL,
        .on_pause = flush,
        .context = &output,
        .timeout_ms = settings->wait_timeout_ms,
    };
    struct submit_summary summary;
    struct error ignored;
    bool ok = submit_file(&config, &summary, error);
    ok = decision_output_end(&output, ok ? error : &ignored) && ok;
    stamp_keys_free(keys);
    if (!ok)
        return EXIT_TROUBLE;
    if (!wait)
        log_info("published to %s: %zu %s", settings->actions_topic, summary.published,
                 keys ? "with stamps" : "without stamps");
    return summary.blocked ? EXIT_FINDING : EXIT_FINE;
}

const struct command command_submit = {
    .name = "submit",
    .operands = "FILE",
    .min_operands = 1,
    .max_operands = 1,
    .summary = "publish actions, keyed by agent",
    .description = "Publishes the actions in FILE, and stamps them when it has stamp keys. An unreadable "
                   "one is published too, so that it gets its ERROR decision. With --wait it prints the "
                   "decisions in the order of the file, and the exit status is 1 when any action is blocked.",
    .example =
        "echo '{\"id\": \"a-1\", \"agent\": \"billing\", \"tool\": \"get_balance\"}' | interlock submit -",
    .groups = SETTINGS_KAFKA | SETTINGS_STAMP,
    .options =
        (const struct command_option[]){
            {"wait", NULL, "wait for the decisions, and print them"},
            {"avro", NULL, "publish Avro in place of JSON"},
            {0},
        },
    .run = run,
};
