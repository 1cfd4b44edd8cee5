#include "cli/output.h"
#include "consumer/policy_test/generate.h"
#include "consumer/policy_test/output.h"

static bool load_suites(const struct invocation *invocation, struct test_run *tests, struct error *error) {
    struct arena *arena = invocation->arena;
    size_t count = invocation->operand_count;
    for (size_t i = 0; i < (count ? count : 1); i++) {
        const char *path =
            count ? invocation->operands[i] : suite_path_for(arena, invocation->settings->policy);
        if (!suite_load(arena, path, ARENA_PUSH(arena, tests->suites, tests->suite_count), error))
            return false;
    }
    return true;
}

static enum exit_status test(const struct invocation *invocation, struct policy_set *policies,
                             struct error *error) {
    const char *junit = option_value(invocation, "junit");
    bool strict = option_given(invocation, "strict");
    struct test_run tests = {.policies = policies};
    struct buf text = {0};
    if (!load_suites(invocation, &tests, error) ||
        !test_run_all(&tests, invocation->settings, invocation->arena, error))
        return EXIT_TROUBLE;
    (invocation->json ? test_output_json : test_output_text)(&text, &tests);
    bool failed = tests.failed || (strict && tests.unexercised.count);
    enum exit_status status = output_end(&text, failed ? EXIT_FINDING : EXIT_FINE, error);
    return !junit || test_output_junit(junit, &tests, strict, error) ? status : EXIT_TROUBLE;
}

static enum exit_status generate(const struct invocation *invocation, const struct policy *policy,
                                 struct error *error) {
    if (invocation->operand_count || option_given(invocation, "junit") ||
        option_given(invocation, "strict")) {
        error_format(error, "--generate writes to standard output and runs nothing");
        return EXIT_TROUBLE;
    }
    struct buf text = {0};
    bool made = generate_cases(&text, policy, invocation->settings->solver_work, error);
    return output_end(&text, made ? EXIT_FINE : EXIT_TROUBLE, error);
}

static enum exit_status run(const struct invocation *invocation, struct error *error) {
    struct policy *policy = policy_load(invocation->settings->policy, error);
    if (!policy)
        return EXIT_TROUBLE;
    struct policy_set *policies = policy_set_of(policy);
    enum exit_status status = option_given(invocation, "generate") ? generate(invocation, policy, error)
                                                                   : test(invocation, policies, error);
    policy_set_release(policies);
    return status;
}

const struct command command_policy_test = {
    .name = "policy test",
    .operands = "[FILE...]",
    .max_operands = SIZE_MAX,
    .summary = "run a policy's test cases, or generate some",
    .description =
        "Each FILE is YAML: actions, or sequences of them, with what to expect. Without one, NAME.yaml is "
        "tested with NAME.test.yaml. Each case starts from an empty ledger. It reports the rules "
        "that no case exercises, and exits 1 when a case fails.",
    .example = "interlock policy test -p examples/policies/spending.yaml",
    .groups = SETTINGS_POLICY | SETTINGS_DECIDE | SETTINGS_REMOTE | SETTINGS_LLM,
    .needs_policy = true,
    .options =
        (const struct command_option[]){
            {"generate", NULL, "write cases at the edges of each rule to standard output"},
            {"junit", "FILE", "also write the results as JUnit XML"},
            {"strict", NULL, "exit 1 when a rule takes effect in no case"},
            {0},
        },
    .run = run,
};
