#include "cli/arguments.h"

#include "base/suggest.h"

#include <stdlib.h>
#include <unistd.h>

struct given_option {
    const struct flag *flag;
    const char *value;
};

struct parser {
    const struct command *command;
    struct arena *arena;
    struct flag_list flags;
    char **words; // those not yet read
};

bool arguments_ask_help(char *const *words) {
    for (; *words && strcmp(*words, "--") != 0; words++)
        if (strcmp(*words, "--help") == 0 || strcmp(*words, "-h") == 0)
            return true;
    return false;
}

static bool is_switch(const struct flag *flag) {
    return flag && flag->setting && flag->setting->type == SETTING_BOOL;
}

static bool refuse_flag(const struct parser *parser, str name, struct error *error) {
    struct suggestion suggestion = {.typed = name};
    for (size_t i = 0; i < parser->flags.count; i++)
        suggestion_consider(&suggestion, parser->flags.items[i].name);
    const struct flag *file = flag_find(parser->flags, ARENA_CONCAT(parser->arena, name, STR("-file")));
    if (file && file->setting && file->setting->type == SETTING_SECRET)
        return error_set(error, "--%.*s would show a secret to every user of this machine; use --%s",
                         STR_ARG(name), file->name.ptr);
    return error_set(error, "%s has no flag --%.*s%s", parser->command->name, STR_ARG(name),
                     suggestion_text(&suggestion, parser->arena, "--"));
}

static bool read_long_flag(const struct parser *parser, const char *word, struct given_option *given,
                           struct error *error) {
    const char *equals = strchr(word, '=');
    str name = {word, equals ? (size_t)(equals - word) : strlen(word)};
    *given = (struct given_option){flag_find(parser->flags, name), equals ? equals + 1 : NULL};
    if (given->flag) {
        if (is_switch(given->flag) && !equals)
            given->value = "true";
        return true;
    }
    *given =
        (struct given_option){flag_find(parser->flags, str_slice(name, strlen("no-"), name.len)), "false"};
    return (str_starts_with(name, STR("no-")) && is_switch(given->flag) && !equals) ||
           refuse_flag(parser, name, error);
}

static bool read_short_flag(const struct parser *parser, const char *word, struct given_option *given,
                            struct error *error) {
    for (size_t i = 0; i < parser->flags.count; i++)
        if (parser->flags.items[i].letter == word[0]) {
            *given = (struct given_option){&parser->flags.items[i], word[1] ? word + 1 : NULL};
            return true;
        }
    return error_set(error, "%s has no flag -%c; put -- before an operand that starts with a dash",
                     parser->command->name, word[0]);
}

static bool read_flag(struct parser *parser, const char *word, struct given_option *given,
                      struct error *error) {
    if (word[1] == '-' ? !read_long_flag(parser, word + 2, given, error)
                       : !read_short_flag(parser, word + 1, given, error))
        return false;
    const struct flag *flag = given->flag;
    if (!flag->value)
        return !given->value || is_switch(flag) || error_set(error, "--%s takes no value", flag->name.ptr);
    if (!given->value && *parser->words && strncmp(*parser->words, "--", 2) != 0)
        given->value = *parser->words++;
    return given->value || error_set(error, "--%s needs a value: %s", flag->name.ptr, flag->value);
}

// The last of two would win in silence, and the user would believe both policies or files in force.
static bool check_once(const struct invocation *invocation, const char *name, struct error *error) {
    size_t count = 0;
    for (size_t i = 0; i < invocation->given_count; i++) {
        const struct flag *flag = invocation->given[i].flag;
        count += flag->kind != FLAG_OPTION && str_is(flag->name, name);
    }
    return count < 2 || error_set(error, "--%s is given twice, and takes one path", name);
}

static bool check_operands(const struct command *command, const struct invocation *invocation,
                           struct error *error) {
    if (invocation->operand_count < command->min_operands)
        return error_set(error, "%s needs %s; see `interlock %s --help`", command->name, command->operands,
                         command->name);
    if (invocation->operand_count > command->max_operands)
        return error_set(error, "%s did not expect \"%s\"; see `interlock %s --help`", command->name,
                         invocation->operands[command->max_operands], command->name);
    return true;
}

bool arguments_parse(const struct command *command, char **words, struct invocation *invocation,
                     struct error *error) {
    struct arena *arena = invocation->arena;
    struct parser parser = {command, arena, catalog_flags(arena, command), words};
    size_t count = 0;
    while (words[count])
        count++;
    struct given_option *given = ARENA_ARRAY(arena, struct given_option, count + 1);
    invocation->given = given;
    invocation->operands = ARENA_ARRAY(arena, char *, count + 1);
    for (bool flags_ended = false; *parser.words;) {
        char *word = *parser.words++;
        if (flags_ended || word[0] != '-' || !word[1])
            invocation->operands[invocation->operand_count++] = word;
        else if (strcmp(word, "--") == 0)
            flags_ended = true;
        else if (!read_flag(&parser, word, &given[invocation->given_count++], error))
            return false;
    }
    invocation->json =
        option_given(invocation, "json") || !(option_given(invocation, "table") || isatty(STDOUT_FILENO));
    return check_once(invocation, "policy", error) && check_once(invocation, "config", error) &&
           check_operands(command, invocation, error);
}

bool arguments_settings(const struct invocation *invocation, struct settings *settings, struct error *error) {
    struct arena *arena = invocation->arena;
    settings_defaults(settings, arena);
    const char *path = option_value(invocation, "config");
    path = path ? path : getenv("INTERLOCK_CONFIG");
    if (path && *path && !settings_read_file(settings, arena, path, error))
        return false;
    if (!settings_read_environment(settings, arena, environ, error))
        return false;
    for (size_t i = 0; i < invocation->given_count; i++) {
        const struct given_option *given = &invocation->given[i];
        const struct setting *setting = given->flag->setting;
        if (setting && !settings_set(settings, arena, setting, setting->type == SETTING_SECRET,
                                     str_from(given->value), error))
            return error_wrap(error, "--%s", given->flag->name.ptr);
    }
    return true;
}

static const struct given_option *last_given(const struct invocation *invocation, const char *name) {
    for (size_t i = invocation->given_count; i--;)
        if (str_is(invocation->given[i].flag->name, name))
            return &invocation->given[i];
    return NULL;
}

bool option_given(const struct invocation *invocation, const char *name) {
    return last_given(invocation, name) != NULL;
}

const char *option_value(const struct invocation *invocation, const char *name) {
    const struct given_option *given = last_given(invocation, name);
    return given ? given->value : NULL;
}

struct str_list option_values(const struct invocation *invocation, const char *name) {
    str *items = NULL;
    size_t count = 0;
    for (size_t i = 0; i < invocation->given_count; i++)
        if (str_is(invocation->given[i].flag->name, name))
            *ARENA_PUSH(invocation->arena, items, count) = str_from(invocation->given[i].value);
    return (struct str_list){items, count};
}
