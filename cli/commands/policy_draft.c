#include "base/input.h"
#include "base/log.h"
#include "base/terminal.h"
#include "cli/command.h"
#include "solver/analysis/lint.h"
#include "solver/llm/drafting.h"

#include <stdio.h>

enum { USUAL_ATTEMPTS = 3, MOST_ATTEMPTS = 10 };

// The findings go into the draft as comments, so that they stay with it until someone deals with them.
static enum exit_status print_draft(const struct invocation *invocation, const struct drafting *draft) {
    struct lint_finding *findings;
    size_t count =
        lint_policy(draft->policy, invocation->settings->solver_work, invocation->arena, &findings);
    enum exit_status status = EXIT_FINE;
    struct buf out = {0};
    buf_add_cstr(&out,
                 "# Drafted by a model. It compiles; whether it says what you meant is for you to check.\n");
    for (size_t i = 0; i < count; i++) {
        buf_printf(&out, "# REVIEW (%s): ", findings[i].code);
        terminal_add(&out, findings[i].message);
        buf_add_char(&out, '\n');
        status = findings[i].is_note ? status : EXIT_FINDING;
    }
    buf_add(&out, draft->yaml);
    fputs(buf_cstr(&out), stdout);
    buf_free(&out);
    log_info("drafted %zu rules, with %zu lint findings; read them back with `interlock policy explain`",
             draft->policy->rule_count, count);
    return status;
}

static enum exit_status run(const struct invocation *invocation, struct error *error) {
    const char *given = option_value(invocation, "attempts");
    int64_t attempts = USUAL_ATTEMPTS;
    if (given && (!str_to_int(str_from(given), &attempts) || attempts < 1 || attempts > MOST_ATTEMPTS)) {
        error_format(error, "--attempts takes a number from 1 to %d", MOST_ATTEMPTS);
        return EXIT_TROUBLE;
    }
    str prose;
    struct drafting draft;
    if (!input_read_text(invocation->operands[0], invocation->arena, &prose, error) ||
        !drafting_run(invocation->settings, prose, (size_t)attempts, invocation->arena, &draft, error))
        return EXIT_TROUBLE;
    enum exit_status status = print_draft(invocation, &draft);
    policy_free(draft.policy);
    return status;
}

const struct command command_policy_draft = {
    .name = "policy draft",
    .operands = "FILE",
    .min_operands = 1,
    .max_operands = 1,
    .summary = "have an LLM turn prose into a policy, for you to review",
    .description =
        "FILE says in your own words what agents may do. The model is shown each compile error until "
        "its draft compiles. The draft goes to standard output as YAML, with the findings of "
        "`policy lint` as comments. The exit status is 1 when there are findings, and 2 when no draft "
        "compiles.",
    .example = "echo 'Agents may refund up to $200.' | interlock policy draft --llm "
               "http://127.0.0.1:11434/v1 --llm-model llama3.1 -",
    .groups = SETTINGS_LLM,
    .options = (const struct command_option[]){{"attempts", "N", "most drafts to ask for (default: 3)"}, {0}},
    .run = run,
};
