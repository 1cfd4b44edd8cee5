#include "cli/command.h"
#include "cli/output.h"
#include "consumer/serve/policy_store.h"

static enum exit_status run(const struct invocation *invocation, struct error *error) {
    struct buf archive = {0};
    bool ok = policy_store_fetch(invocation->settings, invocation->operands[0], &archive, error);
    if (ok && !str_ends_with(buf_str(&archive), STR("\n")))
        buf_add_char(&archive, '\n');
    return output_end(&archive, ok ? EXIT_FINE : EXIT_TROUBLE, error);
}

const struct command command_policy_fetch = {
    .name = "policy fetch",
    .operands = "HASH",
    .min_operands = 1,
    .max_operands = 1,
    .summary = "print the policy version that made a decision",
    .description = "`serve` keeps each policy version, with its registries and vocabulary, in the topic "
                   "DECISIONS_TOPIC.policies. This prints the one whose hash is a decision's policy_hash, "
                   "after compiling it to check that. Saved to a file, it serves as -p for `audit verify`, "
                   "`replay` and the rest.",
    .example = "interlock policy fetch \"$POLICY_HASH\" > build/decided.policy",
    .groups = SETTINGS_KAFKA | SETTINGS_LOG,
    .run = run,
};
