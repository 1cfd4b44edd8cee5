#include "cli/command.h"
#include "cli/output.h"
#include "solver/analysis/report.h"

static enum exit_status run(const struct invocation *invocation, struct error *error) {
    enum exit_status status = EXIT_TROUBLE;
    str sentence = str_from(invocation->operands[0]);
    struct policy *policy = policy_load(invocation->settings->policy, error);
    struct policy_claim *claim = policy ? policy_claim_compile(policy, sentence, error) : NULL;
    if (claim) {
        struct proof proof = prove_claim(policy, claim, invocation->settings->solver_work, invocation->arena);
        struct report_output output = {.json = invocation->json};
        report_proof(&output, policy, sentence, &proof);
        status = output_end(&output.text, proof.status == PROOF_PROVED ? EXIT_FINE : EXIT_FINDING, error);
    }
    policy_claim_free(claim);
    policy_free(policy);
    return status;
}

const struct command command_policy_prove = {
    .name = "policy prove",
    .operands = "SENTENCE",
    .min_operands = 1,
    .max_operands = 1,
    .summary = "prove a claim about a policy, or show the actions that break it",
    .description =
        "SENTENCE is a condition or a rule in the policy's own words. A condition on totals alone is "
        "proved for every sequence of actions, by induction; any other claim, for every allowed "
        "action. It exits 0 only on a proof.",
    .example = "interlock policy prove -p examples/quickstart/policy.yaml \"the daily total is at most 600\"",
    .groups = SETTINGS_POLICY,
    .needs_policy = true,
    .run = run,
};
