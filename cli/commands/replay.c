#include "cli/command.h"
#include "cli/replay_output.h"

static bool read_source(const struct invocation *invocation, struct stream_options *stream,
                        struct error *error) {
    const char *from = option_value(invocation, "from"), *to = option_value(invocation, "to");
    const char *mark = option_value(invocation, "decimal-mark");
    stream->path = invocation->operands[0];
    stream->topic = option_value(invocation, "topic");
    stream->to.kind = TOPIC_MARK_END;
    stream->file.time_zone = option_value(invocation, "time-zone");
    if (!stream->path == !stream->topic)
        return error_set(error, "give either a FILE (- for standard input) or --topic");
    if (stream->path && (from || to))
        return error_set(error, "--from and --to go with --topic");
    if (mark && strcmp(mark, ".") != 0 && strcmp(mark, ",") != 0)
        return error_set(error, "--decimal-mark is a point or a comma");
    if (mark)
        stream->file.decimal_mark = *mark;
    return (!from || topic_mark_parse(from, &stream->from, error)) &&
           (!to || topic_mark_parse(to, &stream->to, error));
}

static enum exit_status run(const struct invocation *invocation, struct error *error) {
    // A service that the settings file names for `serve` costs money, so only a flag turns one on here.
    struct settings settings = *invocation->settings;
    settings.remote = option_value(invocation, "remote");
    settings.llm = option_value(invocation, "llm");
    const char *against = option_value(invocation, "against");
    struct replay_options options = {.settings = &settings,
                                     .against_recorded = against && strcmp(against, "recorded") == 0,
                                     .trust_context = option_given(invocation, "trust-context")};
    bool has_old = against && !options.against_recorded;
    bool done = read_source(invocation, &options.stream, error) &&
                (options.policies = policy_set_load(settings.policy, error)) &&
                (!has_old || (options.old_policies = policy_set_load(against, error))) &&
                replay_output_run(&options, invocation->json, option_value(invocation, "report"), error);
    policy_set_release(options.policies);
    policy_set_release(options.old_policies);
    return done ? EXIT_FINE : EXIT_TROUBLE;
}

const struct command command_replay = {
    .name = "replay",
    .operands = "[FILE]",
    .max_operands = 1,
    .summary = "decide a recorded stream again, or backtest a policy",
    .description =
        "FILE holds actions or earlier decisions: JSON Lines, a JSON array, CSV with a header or an Avro "
        "container, gzipped or not. They are decided in order, on their recorded times, with totals of "
        "their own. No gate accepts these decisions. The exit status is 0 even when some are blocked.\n\n"
        "With --against it lists the actions whose verdict flips, the newly allowed first.",
    .example = "interlock replay -p examples/quickstart/policy.yaml examples/quickstart/actions.jsonl",
    .groups = SETTINGS_POLICY | SETTINGS_DECIDE | SETTINGS_REMOTE | SETTINGS_LLM | SETTINGS_KAFKA,
    .needs_policy = true,
    .options =
        (const struct command_option[]){
            {"against", "OLD", "compare with this policy, or with the `recorded` decisions"},
            {"report", "FILE", "also write an HTML report to this file"},
            {"topic", "NAME", "read this Kafka topic instead of a file"},
            {"from", "MARK", "start the topic at this offset or RFC 3339 time"},
            {"to", "MARK", "stop before this offset or time"},
            {"trust-context", NULL, "believe each action's context, as a stamp would"},
            {"decimal-mark", "MARK", "whether . or , marks decimals in CSV"},
            {"time-zone", "ZONE", "the IANA zone of CSV times that state none"},
            {"remote", "URL", "ask this remote verifier too; never taken from the settings"},
            {"llm", "URL", "extract with this endpoint; never taken from the settings"},
            {0},
        },
    .run = run,
};
