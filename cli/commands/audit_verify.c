#include "cli/audit_flags.h"

static enum exit_status run(const struct invocation *invocation, struct error *error) {
    struct str_list paths = option_values(invocation, "key");
    if (!paths.count) {
        error_format(error, "give the public key that signed the decisions, with --key KEY.pub");
        return EXIT_TROUBLE;
    }
    struct keyring *keys = keyring_load(paths, error);
    struct audit_summary summary;
    bool done = keys && audit_verify_log(invocation, keys, NULL, NULL, &summary, error);
    keyring_free(keys);
    if (!done)
        return EXIT_TROUBLE;
    audit_print_summary(invocation, &summary);
    return summary.finding.kind == FINDING_NONE ? EXIT_FINE : EXIT_FINDING;
}

const struct command command_audit_verify = {
    .name = "audit verify",
    .operands = "[FILE]",
    .max_operands = 1,
    .summary = "check a log's receipts and chains with public keys alone",
    .description =
        "Checks every signature and path, and each partition's chain, in FILE or else on the decisions "
        "topic. It names the first decision that was changed, dropped, inserted or reordered, and then "
        "exits 1. With -p it also recomputes every local verdict and every total.",
    .example = "interlock audit verify --key examples/audit/signing.pub examples/audit/decisions.jsonl",
    .groups = SETTINGS_POLICY | SETTINGS_KAFKA,
    .options =
        (const struct command_option[]){
            {"key", "KEY.pub", "public key that signed decisions; repeat it for rotated keys"},
            VERIFY_OPTIONS,
            LOG_RANGE_OPTIONS,
            {0}},
    .run = run,
};
