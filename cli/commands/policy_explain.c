#include "cli/one_policy.h"
#include "cli/output.h"
#include "solver/exchange/explain.h"

static enum exit_status run(const struct invocation *invocation, struct error *error) {
    struct policy *policy = one_policy_load(invocation, error);
    struct buf text = {0};
    if (!policy)
        return EXIT_TROUBLE;
    explain_write(&text, policy, invocation->json);
    policy_free(policy);
    return output_end(&text, EXIT_FINE, error);
}

const struct command command_policy_explain = {
    .name = "policy explain",
    .operands = "[POLICY]",
    .max_operands = 1,
    .summary = "show each rule as it was understood",
    .description =
        "Shows the policy's hash, kinds, totals and registries. Then it gives each rule in fixed words, "
        "with the kinds that it applies to, and the SMT-LIB condition under which it takes effect.",
    .example = "interlock policy explain -p examples/quickstart/policy.yaml",
    .groups = SETTINGS_POLICY,
    .run = run,
};
