#include "cli/help.h"

enum { WIDTH = 100, HELP_COLUMN = 34 };

// Breaks lines at spaces, and goes on at `indent`, where the cursor already stands.
static void print_wrapped(str text, int indent) {
    for (bool more = true; more;) {
        str line;
        more = str_cut(text, '\n', &line, &text);
        for (size_t room = (size_t)(WIDTH - indent); line.len > room;) {
            const char *space = memrchr(line.ptr, ' ', room + 1);
            if (!space)
                break;
            printf("%.*s\n%*s", (int)(space - line.ptr), line.ptr, indent, "");
            line = str_slice(line, (size_t)(space - line.ptr) + 1, line.len);
        }
        printf("%.*s\n%*s", STR_ARG(line), more ? indent : 0, "");
    }
}

void help_print_overview(FILE *out, const char *family) {
    fprintf(out, "Interlock " HELP_PURPOSE ".\n\nUsage: interlock COMMAND [FLAGS] [OPERANDS]\n\nCommands:\n");
    for (const struct command *const *command = catalog; *command; command++)
        if (!family || catalog_in_family(*command, family))
            fprintf(out, "  %-18s %s\n", (*command)->name, (*command)->summary);
    fprintf(out, "\n`interlock COMMAND --help` gives a command's flags and an example.\n"
                 "Exit status: " HELP_EXIT_STATUS ".\n");
}

str help_usage(struct arena *arena, const struct command *command) {
    const char *operands = command->operands ? command->operands : "";
    return arena_printf(arena, "%s%s [FLAGS]%s%s", command->name, command->needs_policy ? " -p POLICY" : "",
                        *operands ? " " : "", operands);
}

str help_flag_form(struct arena *arena, const struct flag *flag) {
    return arena_printf(arena, "%s--%s%s%s%s",
                        flag->letter ? arena_printf(arena, "-%c, ", flag->letter).ptr : "",
                        flag_is_on_by_default(flag) ? "[no-]" : "", flag->name.ptr, flag->value ? " " : "",
                        flag->value ? flag->value : "");
}

str help_flag_text(struct arena *arena, const struct flag *flag) {
    const struct setting *setting = flag->setting;
    if (setting && setting->type == SETTING_SECRET)
        return arena_printf(arena, "%s (from this file, or %s)", flag->help,
                            setting_variable(arena, str_from(setting->name)));
    if (setting && setting->type == SETTING_LIST)
        return arena_printf(arena, "%s (may be repeated)", flag->help);
    if (setting && setting->fallback && (flag->value || flag_is_on_by_default(flag)))
        return arena_printf(arena, "%s (default: %s)", flag->help, setting->fallback);
    return str_from(flag->help);
}

void help_print_command(struct arena *arena, const struct command *command) {
    printf("Usage: interlock %s\n\n", help_usage(arena, command).ptr);
    print_wrapped(str_from(command->description ? command->description : command->summary), 0);
    struct flag_list flags = catalog_flags(arena, command);
    for (size_t i = 0; i < flags.count; i++) {
        if (i == 0 || flags.items[i].heading != flags.items[i - 1].heading)
            printf("\n%s:\n", flags.items[i].heading);
        int column = printf("  %s", help_flag_form(arena, &flags.items[i]).ptr);
        if (column > HELP_COLUMN - 2)
            printf("\n%*s", HELP_COLUMN, "");
        else
            printf("%*s", HELP_COLUMN - column, "");
        print_wrapped(help_flag_text(arena, &flags.items[i]), HELP_COLUMN);
    }
    printf("\nExample:\n  %s\n", command->example);
}
