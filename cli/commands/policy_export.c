#include "cli/one_policy.h"
#include "cli/output.h"
#include "solver/exchange/bedrock.h"
#include "solver/exchange/script.h"

static bool write_as(struct buf *out, str format, const struct policy *policy, struct error *error) {
    if (str_is(format, "bedrock"))
        return bedrock_export(out, policy, error);
    if (str_is(format, "archive")) {
        policy_write_archive(policy, out);
        buf_add_char(out, '\n');
    } else if (!format.ptr || str_is(format, "smtlib")) {
        script_write(out, policy);
    } else {
        return error_set(error, "--format is smtlib, bedrock or archive, not \"%.*s\"", STR_ARG(format));
    }
    return true;
}

static enum exit_status run(const struct invocation *invocation, struct error *error) {
    struct policy *policy = one_policy_load(invocation, error);
    struct buf text = {0};
    bool made = policy && write_as(&text, str_from(option_value(invocation, "format")), policy, error);
    policy_free(policy);
    return output_end(&text, made ? EXIT_FINE : EXIT_TROUBLE, error);
}

const struct command command_policy_export = {
    .name = "policy export",
    .operands = "[POLICY]",
    .max_operands = 1,
    .summary = "write a policy for a solver, for Amazon Bedrock, or as one file",
    .description =
        "smtlib is a script that defines `permitted` for one action. bedrock is a policy definition for "
        "Automated Reasoning checks. archive holds the policy with its registries, and -p loads it "
        "with the same hash.",
    .example = "interlock policy export --format bedrock -p examples/quickstart/policy.yaml",
    .groups = SETTINGS_POLICY,
    .options =
        (const struct command_option[]){{"format", "NAME", "smtlib (the default), bedrock or archive"}, {0}},
    .run = run,
};
