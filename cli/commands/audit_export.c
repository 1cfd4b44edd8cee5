#include "base/log.h"
#include "cli/audit_flags.h"
#include "consumer/audit/export.h"

#include <unistd.h>

static bool read_config(const struct invocation *invocation, struct export_config *config,
                        struct error *error) {
    const char *name = option_value(invocation, "format");
    int format = name ? str_index(str_from(name), export_format_names, COUNT_OF(export_format_names))
                      : EXPORT_JSON_LINES;
    if (format < 0)
        return error_set(error, "--format is \"%s\", not jsonl, csv or avro", name);
    if (format == EXPORT_AVRO && isatty(STDOUT_FILENO))
        return error_set(error, "Avro is not for a terminal; send the output to a file");
    *config = (struct export_config){.format = (enum export_format)format,
                                     .redact = option_given(invocation, "redact"),
                                     .agents = option_values(invocation, "agent"),
                                     .runs = option_values(invocation, "run"),
                                     .outcomes = option_values(invocation, "outcome"),
                                     .rules = option_values(invocation, "rule")};
    return export_check(config, error);
}

static const char *how_to_verify(const struct invocation *invocation, const struct export_config *config,
                                 const struct export_counts *counts) {
    if (config->format == EXPORT_CSV)
        return "CSV has no receipts, and cannot be verified";
    if (counts->passed_over)
        return "verify it with `audit verify --partial`";
    bool trimmed = option_given(invocation, "from") || option_given(invocation, "to");
    return trimmed ? "verify it with `audit verify --trimmed`" : "verify it with `audit verify`";
}

static enum exit_status run(const struct invocation *invocation, struct error *error) {
    struct export_config config;
    struct export_counts counts;
    struct decision_source *source =
        read_config(invocation, &config, error) ? audit_open_log(invocation, error) : NULL;
    bool done = source && export_run(&config, source, stdout, &counts, error);
    decision_source_close(source);
    if (!done)
        return EXIT_TROUBLE;
    log_info("exported %zu of %zu decisions; %s", counts.written,
             counts.written + counts.passed_over + counts.unreadable,
             how_to_verify(invocation, &config, &counts));
    return counts.unreadable ? EXIT_FINDING : EXIT_FINE;
}

const struct command command_audit_export = {
    .name = "audit export",
    .operands = "[FILE]",
    .max_operands = 1,
    .summary = "copy chosen decisions as JSON Lines, CSV or Avro",
    .description =
        "Writes the decisions of FILE, or else of the decisions topic, to standard output. Each filter may "
        "be repeated; a decision must match one value of every filter. JSON Lines and Avro keep the "
        "receipts, so they can be verified even when redacted. It exits 1 if a record was unreadable.",
    .example = "interlock audit export --agent billing --format csv examples/audit/decisions.jsonl",
    .groups = SETTINGS_KAFKA,
    .options = (const struct command_option[]){{"format", "FORMAT", "jsonl (the default), csv or avro"},
                                               {"redact", NULL,
                                                "leave out actions, facts and all that can quote them"},
                                               {"agent", "AGENT", "only this agent's decisions"},
                                               {"run", "RUN", "only this run's"},
                                               {"outcome", "OUTCOME", "only those with this outcome"},
                                               {"rule", "LABEL", "only those whose reasons name this rule"},
                                               LOG_RANGE_OPTIONS,
                                               {0}},
    .run = run,
};
