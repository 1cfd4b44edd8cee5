#include "base/input.h"
#include "cli/output.h"
#include "solver/exchange/bedrock.h"

static enum exit_status run(const struct invocation *invocation, struct error *error) {
    const char *path = invocation->operands[0], *name = option_value(invocation, "name");
    struct bedrock_import options = {str_from(name ? name : "imported"), option_values(invocation, "tool"),
                                     str_from(option_value(invocation, "claim"))};
    const str any_tool = STR("*");
    if (!options.tools.count)
        options.tools = (struct str_list){&any_tool, 1};
    struct buf text = {0};
    str definition;
    bool made = input_read_text(path, invocation->arena, &definition, error) &&
                (bedrock_import(&text, definition, &options, error) || error_wrap(error, "%s", path));
    return output_end(&text, made ? EXIT_FINE : EXIT_TROUBLE, error);
}

const struct command command_policy_import = {
    .name = "policy import",
    .operands = "FILE",
    .min_operands = 1,
    .max_operands = 1,
    .summary = "turn an Amazon Bedrock policy definition into a policy",
    .description = "Writes YAML to standard output. Each variable is read from the argument of its name, and "
                   "each rule must hold. An action claims one BOOL, which is no argument. It is allowed when "
                   "the rules prove that claim or, if no rule ever could, when they do not contradict it.",
    .example = "interlock policy import --claim isRefundAllowed --tool refund "
               "examples/policies/bedrock-refunds.json",
    .options =
        (const struct command_option[]){
            {"claim", "NAME", "the BOOL that an action claims (default: permitted, where there is one)"},
            {"tool", "PATTERN",
             "a tool whose calls the policy checks; may be repeated (default: every tool)"},
            {"name", "NAME", "the policy's name (default: imported)"},
            {0},
        },
    .run = run,
};
