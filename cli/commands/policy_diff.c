#include "cli/command.h"
#include "cli/output.h"
#include "solver/analysis/report.h"

static enum exit_status run(const struct invocation *invocation, struct error *error) {
    enum exit_status status = EXIT_TROUBLE;
    struct policy *old = policy_load(invocation->operands[0], error);
    struct policy *new = old ? policy_load(invocation->operands[1], error) : NULL;
    if (new) {
        struct diff diff = diff_policies(old, new, invocation->settings->solver_work, invocation->arena);
        struct report_output output = {.json = invocation->json};
        report_diff(&output, old, new, &diff);
        status = output_end(&output.text, diff_is_equivalent(&diff) ? EXIT_FINE : EXIT_FINDING, error);
    }
    policy_free(old);
    policy_free(new);
    return status;
}

const struct command command_policy_diff = {
    .name = "policy diff",
    .operands = "OLD NEW",
    .min_operands = 2,
    .max_operands = 2,
    .summary = "prove two policies equivalent, or show how they differ",
    .description =
        "Says whether NEW is tighter than OLD, looser or both, with actions for each direction that "
        "the two decide differently. Registries, totals and sources count as rules do. "
        "It exits 0 only when it has proved the two equivalent.",
    .example = "interlock policy diff examples/quickstart/policy.yaml examples/quickstart/policy.yaml",
    .run = run,
};
