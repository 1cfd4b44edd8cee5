#include "consumer/dev/dev.h"
#include "base/json_write.h"
#include "base/stop.h"
#include "cli/command.h"
#include "cli/decision_output.h"

#include <stdio.h>

static bool flush_decisions(void *output, struct error *error) {
    return decision_output_flush(output, error);
}

static bool print_decision(void *context, const struct decision *decision, struct error *error) {
    struct decision_output *output = context;
    decision_output_add(output, decision);
    return output->pending.len < BUFSIZ || decision_output_flush(output, error);
}

static bool run_file(const struct invocation *invocation, struct dev *dev, struct error *error) {
    struct decision_output output = {.json = invocation->json};
    const struct dev_sink sink = {print_decision, flush_decisions, &output};
    struct error later;
    bool ok = dev_run_file(dev, invocation->operands[0], &sink, error);
    return decision_output_end(&output, ok ? error : &later) && ok;
}

static void print_addresses(const struct invocation *invocation, const struct settings *settings) {
    const char *rows[][2] = {
        {"brokers", settings->brokers},
        {"actions_topic", settings->actions_topic},
        {"decisions_topic", settings->decisions_topic},
        {"redis", settings->redis},
        {"stamp_keys", settings->stamp_keys},
        {"public_key", arena_printf(invocation->arena, "%s.pub", settings->key).ptr},
    };
    struct buf text = {0};
    buf_add_cstr(&text, invocation->json ? "{" : "Serving until Ctrl-C.\n\n");
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        if (invocation->json)
            json_member_string(&text, rows[i][0], str_from(rows[i][1]));
        else
            buf_printf(&text, "  %-16s %s\n", rows[i][0], rows[i][1]);
    }
    if (invocation->json)
        buf_add_char(&text, '}');
    else
        buf_printf(&text,
                   "\nSend it actions with:\n  interlock submit --wait --brokers %s --stamp-keys %s FILE",
                   settings->brokers, settings->stamp_keys);
    puts(buf_cstr(&text));
    fflush(stdout);
    buf_free(&text);
}

static enum exit_status run(const struct invocation *invocation, struct error *error) {
    stop_watch_signals();
    struct dev *dev = dev_start(invocation->settings, error);
    if (!dev)
        return EXIT_TROUBLE;
    bool ok = true;
    if (invocation->operand_count) {
        ok = run_file(invocation, dev, error);
    } else {
        print_addresses(invocation, dev_settings(dev));
        dev_wait(dev);
    }
    return dev_stop(dev, error) && ok ? EXIT_FINE : EXIT_TROUBLE;
}

const struct command command_dev = {
    .name = "dev",
    .operands = "[FILE]",
    .max_operands = 1,
    .summary = "serve with an embedded broker, Redis and verifier",
    .description =
        "Runs the live path with nothing to set up: a broker in the process, a private "
        "redis-server, a verifier on cvc5 and throw-away keys. With FILE it stamps and publishes "
        "each action, prints the signed decisions that it reads back, and ends. Without, it "
        "prints how to reach it and serves until stopped.\n\n"
        "The embedded broker keeps only the last 5 MiB of a topic, and nothing outlasts the process.",
    .example = "interlock dev -p examples/quickstart/policy.yaml examples/quickstart/actions.jsonl",
    .groups = SETTINGS_POLICY | SETTINGS_DECIDE | SETTINGS_REMOTE | SETTINGS_LLM | SETTINGS_SERVE |
              SETTINGS_KEY | SETTINGS_STAMP | SETTINGS_MONITOR | SETTINGS_LOG,
    .needs_policy = true,
    .run = run,
};
