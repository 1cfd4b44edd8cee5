#include "cli/catalog.h"

#include "base/suggest.h"

#define COMMAND(name) extern const struct command command_##name;
#include "commands.def"
#undef COMMAND

const struct command *const catalog[] = {
#define COMMAND(name) &command_##name,
#include "commands.def" // NOLINT(readability-duplicate-include)
#undef COMMAND
    NULL,
};

const struct command *catalog_find(char *const *words, size_t *used) {
    const struct command *found = NULL;
    for (const struct command *const *command = catalog; *command && words[0]; command++) {
        str first, second;
        bool two = str_cut(str_from((*command)->name), ' ', &first, &second);
        if (!str_is(first, words[0]) || (two ? !str_is(second, words[1]) : found != NULL))
            continue;
        found = *command;
        *used = two ? 2 : 1;
    }
    return found;
}

bool catalog_in_family(const struct command *command, const char *family) {
    str first, second;
    str_cut(str_from(command->name), ' ', &first, &second);
    return str_is(first, family);
}

bool catalog_has_family(const char *word) {
    for (const struct command *const *command = catalog; *command; command++)
        if (catalog_in_family(*command, word))
            return true;
    return false;
}

void catalog_refuse(struct arena *arena, char *const *words, struct error *error) {
    bool family = catalog_has_family(words[0]);
    str typed = family ? arena_printf(arena, "%s %s", words[0], words[1]) : str_from(words[0]);
    struct suggestion suggestion = {.typed = typed};
    for (const struct command *const *command = catalog; *command; command++) {
        str name = str_from((*command)->name), second;
        if (!family)
            str_cut(name, ' ', &name, &second);
        suggestion_consider(&suggestion, name);
    }
    error_format(error, "there is no command \"%s\"%s", typed.ptr,
                 suggestion.best.len ? suggestion_text(&suggestion, arena, "") : "; see `interlock --help`");
}

bool flag_is_on_by_default(const struct flag *flag) {
    return flag->setting && flag->setting->type == SETTING_BOOL &&
           str_is(STR("true"), flag->setting->fallback);
}

const struct flag *flag_find(struct flag_list flags, str name) {
    for (size_t i = 0; i < flags.count; i++)
        if (str_eq(flags.items[i].name, name))
            return &flags.items[i];
    return NULL;
}

struct flag catalog_setting_flag(struct arena *arena, const struct setting *setting) {
    static const char *const values[] = {
        [SETTING_TEXT] = "VALUE", [SETTING_SECRET] = "FILE", [SETTING_BOOL] = NULL,
        [SETTING_COUNT] = "N",    [SETTING_BYTES] = "SIZE",  [SETTING_DURATION] = "DURATION",
        [SETTING_LIST] = "VALUE",
    };
    char *name = arena_cstr(arena, setting_key(arena, setting));
    for (char *at = name; (at = strchr(at, '_'));)
        *at = '-';
    struct flag flag = {FLAG_SETTING, str_from(name), 0, values[setting->type], setting->help, setting, NULL};
    if (str_is(flag.name, "policy")) {
        flag.letter = 'p';
        flag.value = "POLICY";
    }
    return flag;
}

static void add_flag(struct flag_list *flags, struct arena *arena, const char *heading, struct flag flag) {
    flag.heading = heading;
    if (!flag_find(*flags, flag.name))
        *ARENA_PUSH(arena, flags->items, flags->count) = flag;
}

struct flag_list catalog_flags(struct arena *arena, const struct command *command) {
    static const char own[] = "Flags", shared[] = "Flags of every command";
    static const struct {
        unsigned groups;
        const char *heading;
    } sections[] = {
        {SETTINGS_POLICY, own},
        {SETTINGS_KEY | SETTINGS_STAMP | SETTINGS_SERVE | SETTINGS_GATE | SETTINGS_VERIFIER |
             SETTINGS_MONITOR,
         own},
        {SETTINGS_DECIDE, "Deciding"},
        {SETTINGS_REMOTE, "Remote verifier"},
        {SETTINGS_LLM, "LLM"},
        {SETTINGS_KAFKA, "Kafka"},
        {SETTINGS_REDIS, "Redis"},
        {SETTINGS_LOG, shared},
    };
    static const struct flag common[] = {
        {FLAG_COMMON, STR_INIT("config"), 'c', "FILE", .help = "YAML file of settings"},
        {FLAG_COMMON, STR_INIT("json"), .help = "print JSON Lines, even on a terminal"},
        {FLAG_COMMON, STR_INIT("table"), .help = "print for a person, even without a terminal"},
        {FLAG_COMMON, STR_INIT("help"), 'h', .help = "show this help"},
    };
    struct flag_list flags = {0};
    for (const struct command_option *option = command->options; option && option->name; option++)
        add_flag(
            &flags, arena, own,
            (struct flag){FLAG_OPTION, str_from(option->name), .value = option->value, .help = option->help});
    unsigned groups = command->groups | (command->needs_policy ? SETTINGS_POLICY : 0) | SETTINGS_LOG;
    for (size_t section = 0; section < COUNT_OF(sections); section++)
        for (size_t i = 0; i < setting_count; i++)
            if (setting_table[i].group & groups & sections[section].groups)
                add_flag(&flags, arena, sections[section].heading,
                         catalog_setting_flag(arena, &setting_table[i]));
    for (size_t i = 0; i < COUNT_OF(common); i++)
        add_flag(&flags, arena, shared, common[i]);
    return flags;
}
