#include "cli/help.h"
#include "cli/manual.h"

static enum exit_status run(const struct invocation *invocation, struct error *error) {
    char **words = invocation->operands;
    size_t used;
    const struct command *command = catalog_find(words, &used);
    if (option_given(invocation, "man")) {
        manual_print_man_page(invocation->arena);
    } else if (option_given(invocation, "completion")) {
        manual_print_completion(invocation->arena);
    } else if (option_given(invocation, "settings")) {
        manual_print_settings(invocation->arena);
    } else if (command) {
        help_print_command(invocation->arena, command);
    } else if (!words[0] || catalog_has_family(words[0])) {
        help_print_overview(stdout, words[0]);
    } else {
        catalog_refuse(invocation->arena, words, error);
        return EXIT_TROUBLE;
    }
    return EXIT_FINE;
}

const struct command command_help = {
    .name = "help",
    .operands = "[COMMAND]",
    .max_operands = 2,
    .summary = "show help, the man page, bash completion or every setting",
    .description = "Lists the commands, or describes one.",
    .example = "interlock help --settings",
    .options =
        (const struct command_option[]){
            {"man", NULL, "print the man page"},
            {"completion", NULL, "print the script for bash completion"},
            {"settings", NULL, "print every setting, as a Markdown table"},
            {0},
        },
    .run = run,
};
