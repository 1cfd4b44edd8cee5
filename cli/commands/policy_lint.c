#include "cli/command.h"
#include "cli/output.h"
#include "solver/analysis/report.h"

static enum exit_status run(const struct invocation *invocation, struct error *error) {
    const char *path = invocation->operand_count ? invocation->operands[0] : invocation->settings->policy;
    if (!path) {
        error_format(error, "name the policy: interlock policy lint -p POLICY");
        return EXIT_TROUBLE;
    }
    struct policy *policy = policy_load(path, error);
    if (!policy)
        return EXIT_TROUBLE;
    struct lint_finding *findings;
    size_t count = lint_policy(policy, invocation->settings->solver_work, invocation->arena, &findings);
    enum exit_status status = EXIT_FINE;
    for (size_t i = 0; i < count; i++)
        if (!findings[i].is_note || option_given(invocation, "strict"))
            status = EXIT_FINDING;
    struct report_output output = {.json = invocation->json};
    report_findings(&output, path, policy, findings, count);
    policy_free(policy);
    return output_end(&output.text, status, error);
}

const struct command command_policy_lint = {
    .name = "policy lint",
    .operands = "[POLICY]",
    .max_operands = 1,
    .summary = "find mistakes in a policy",
    .description =
        "Finds rules that conflict, never take effect or are implied by others; a kind that nothing "
        "can pass; a summed amount with no lower bound; authority that the agent claims for itself; "
        "and variables with no source. Each comes with an action that shows it. "
        "It exits 1 on a finding. A note is something that is often meant, such as an outright ban.",
    .example = "interlock policy lint -p examples/quickstart/policy.yaml",
    .groups = SETTINGS_POLICY,
    .options = (const struct command_option[]){{"strict", NULL, "exit 1 on a note too"}, {0}},
    .run = run,
};
