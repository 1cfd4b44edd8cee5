#include "consumer/replay/check.h"

#include "cli/command.h"
#include "cli/decision_output.h"

struct checked {
    struct decision_output output;
    bool allowed;
};

static void show(void *context, const struct decision *decision) {
    struct checked *checked = context;
    checked->allowed = outcome_allows(decision->outcome);
    decision_output_explain(&checked->output, decision);
}

static enum exit_status run(const struct invocation *invocation, struct error *error) {
    const char *agent = option_value(invocation, "agent");
    const struct check_request request = {invocation->operands[0],
                                          str_from(agent && *agent ? agent : "check"),
                                          option_given(invocation, "trust-context")};
    struct checked checked = {.output.json = invocation->json};
    if (!check_action(invocation->settings, &request, show, &checked, error) ||
        !decision_output_end(&checked.output, error))
        return EXIT_TROUBLE;
    return checked.allowed ? EXIT_FINE : EXIT_FINDING;
}

const struct command command_check = {
    .name = "check",
    .operands = "ACTION",
    .min_operands = 1,
    .max_operands = 1,
    .summary = "decide one action and explain why",
    .description =
        "ACTION is the action in words, the action as JSON, a .json file, or - for standard input. Every "
        "total starts at zero. The exit status is 0 when it is allowed and 1 when it is not.",
    .example = "interlock check -p examples/quickstart/policy.yaml 'Pay $120 to GB29NWBK60161331926819'",
    .groups = SETTINGS_POLICY | SETTINGS_DECIDE | SETTINGS_REMOTE | SETTINGS_LLM,
    .needs_policy = true,
    .options =
        (const struct command_option[]){
            {"agent", "NAME", "the agent of an action that names none (default: check)"},
            {"trust-context", NULL, "believe the action's context, as a stamp would"},
            {0},
        },
    .run = run,
};
