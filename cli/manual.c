#include "cli/manual.h"

#include "base/embed.h"
#include "cli/help.h"

EMBEDDED(completion_txt);

// One line of roff for each line of text. `\&` keeps a dot or a quote at its start from being a request.
static void print_roff(str text) {
    fputs("\\&", stdout);
    for (size_t i = 0; i < text.len; i++) {
        char byte = text.ptr[i];
        const char *escape = byte == '\\'   ? "\\e"
                             : byte == '-'  ? "\\-"
                             : byte == '\'' ? "\\(aq"
                             : byte == '`'  ? "\\(ga"
                             : byte == '\n' ? "\n.br\n\\&"
                                            : NULL;
        if (escape)
            fputs(escape, stdout);
        else
            putchar(byte);
    }
    putchar('\n');
}

static void print_man_flag(struct arena *arena, const struct flag *flag) {
    fputs(".TP\n.B\n", stdout);
    print_roff(help_flag_form(arena, flag));
    print_roff(help_flag_text(arena, flag));
}

static void print_man_command(struct arena *arena, const struct command *command) {
    puts(".SS");
    print_roff(help_usage(arena, command));
    print_roff(str_from(command->description ? command->description : command->summary));
    struct flag_list flags = catalog_flags(arena, command);
    for (size_t i = 0; i < flags.count; i++)
        if (flags.items[i].kind == FLAG_OPTION)
            print_man_flag(arena, &flags.items[i]);
    puts(".PP\nExample:\n.RS");
    print_roff(str_from(command->example));
    puts(".RE");
}

void manual_print_man_page(struct arena *arena) {
    puts(
        ".TH INTERLOCK 1 \"\" \"interlock " INTERLOCK_VERSION "\" \"User Commands\"\n.nh\n.ad l\n"
        ".SH NAME\ninterlock \\- " HELP_PURPOSE "\n"
        ".SH SYNOPSIS\n.B interlock\n.I COMMAND\n.RI [ FLAGS \"] [\" OPERANDS ]\n"
        ".SH DESCRIPTION\nAgents publish proposed actions to Kafka. Interlock checks each against a formal "
        "policy "
        "with two verifiers, and publishes a signed decision. Results go to standard output, as a table on a "
        "terminal and as JSON Lines otherwise. Every command takes these flags:");
    struct flag_list flags = catalog_flags(arena, &(struct command){0});
    for (size_t i = 0; i < flags.count; i++)
        if (flags.items[i].kind == FLAG_COMMON)
            print_man_flag(arena, &flags.items[i]);
    puts(".SH COMMANDS");
    for (const struct command *const *command = catalog; *command; command++)
        print_man_command(arena, *command);
    puts(
        ".SH SETTINGS\nThe flag \\-\\-remote\\-timeout is also the variable INTERLOCK_REMOTE_TIMEOUT and the "
        "YAML key remote_timeout, and so for each setting. A flag beats a variable, which beats the file. "
        "A command's \\-\\-help lists the settings that it takes as flags.");
    for (size_t i = 0; i < setting_count; i++) {
        struct flag flag = catalog_setting_flag(arena, &setting_table[i]);
        print_man_flag(arena, &flag);
    }
    puts(".SH EXIT STATUS\n" HELP_EXIT_STATUS ".");
}

void manual_print_completion(struct arena *arena) {
    puts("# Bash completion for interlock, printed by `interlock help --completion`.\n"
         "declare -gA _interlock_flags=(");
    for (const struct command *const *command = catalog; *command; command++) {
        printf("    ['%s']='", (*command)->name);
        struct flag_list flags = catalog_flags(arena, *command);
        for (size_t i = 0; i < flags.count; i++) {
            printf("%s--%s", i ? " " : "", flags.items[i].name.ptr);
            if (flag_is_on_by_default(&flags.items[i]))
                printf(" --no-%s", flags.items[i].name.ptr);
        }
        puts("'");
    }
    printf(")\n\n%s", embedded_completion_txt.ptr);
}

void manual_print_settings(struct arena *arena) {
    static const char *const type_names[] = {
        [SETTING_TEXT] = "text",   [SETTING_SECRET] = "secret", [SETTING_BOOL] = "switch",
        [SETTING_COUNT] = "count", [SETTING_BYTES] = "size",    [SETTING_DURATION] = "duration",
        [SETTING_LIST] = "list",
    };
    puts("| setting | type | default | meaning |\n|---|---|---|---|");
    for (const struct setting *setting = setting_table; setting < setting_table + setting_count; setting++)
        printf("| `%s` | %s | %s | %s |\n", setting->name, type_names[setting->type],
               setting->fallback ? arena_printf(arena, "`%s`", setting->fallback).ptr : "", setting->help);
}
