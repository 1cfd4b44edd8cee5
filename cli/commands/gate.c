#include "consumer/gate/gate.h"
#include "base/stop.h"
#include "cli/command.h"

static enum exit_status run(const struct invocation *invocation, struct error *error) {
    const struct settings *settings = invocation->settings;
    if (!invocation->operand_count == !settings->webhook) {
        error_format(error, "a gate needs either -- COMMAND or --webhook URL");
        return EXIT_TROUBLE;
    }
    const struct executor *executor =
        settings->webhook ? webhook_executor_new(settings, invocation->arena, error)
                          : command_executor_new(settings, invocation->operands, invocation->arena, error);
    stop_watch_signals();
    return executor && gate_run(settings, executor, option_given(invocation, "until-end"), error)
               ? EXIT_FINE
               : EXIT_TROUBLE;
}

const struct command command_gate = {
    .name = "gate",
    .operands = "[-- COMMAND...]",
    .max_operands = SIZE_MAX,
    .summary = "run each allowed action, at most once",
    .description = "Reads committed decisions and checks each receipt against the pinned keys. For an action "
                   "that is allowed, has not expired and has not been claimed, it runs COMMAND with the "
                   "action as JSON on standard input, or posts that to a webhook. Exit status 0 is reported "
                   "as executed, and 110 as failed, which gives the amount back to its totals. Any other "
                   "end is reported as unknown. Nothing is run again. Standard output is the command's.",
    .example = "interlock keygen build/gate-example.key && "
               "interlock gate --signer-key build/gate-example.key.pub --until-end -- cat",
    .groups = SETTINGS_GATE | SETTINGS_KAFKA | SETTINGS_REDIS,
    .options =
        (const struct command_option[]){
            {"until-end", NULL, "stop at the end of the topic"},
            {0},
        },
    .run = run,
};
