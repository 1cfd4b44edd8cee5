// The commands that the build found, and the flags that each takes.
#pragma once

#include "cli/command.h"

extern const struct command *const catalog[]; // by name; ends with NULL

// The command that the first one or two words name, or NULL. `words` ends with NULL.
const struct command *catalog_find(char *const *words, size_t *used);

// Whether the command is `family` itself or, as "policy lint" is for "policy", one of its members.
bool catalog_in_family(const struct command *command, const char *family);

bool catalog_has_family(const char *word);

// Says that the words name no command, with a suggestion.
void catalog_refuse(struct arena *arena, char *const *words, struct error *error);

enum flag_kind { FLAG_OPTION, FLAG_SETTING, FLAG_COMMON };

struct flag {
    enum flag_kind kind;
    str name;          // without the dashes
    char letter;       // its short form, or 0
    const char *value; // how help names its value; NULL when it takes none
    const char *help;
    const struct setting *setting; // for FLAG_SETTING
    const char *heading;           // under which help lists it
};

struct flag_list {
    struct flag *items;
    size_t count;
};

// What is the command's own, then the settings of each service, then what every command takes.
struct flag_list catalog_flags(struct arena *arena, const struct command *command);

struct flag catalog_setting_flag(struct arena *arena, const struct setting *setting);

const struct flag *flag_find(struct flag_list flags, str name);
bool flag_is_on_by_default(const struct flag *flag);
