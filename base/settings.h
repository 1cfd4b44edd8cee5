// Every setting, from one table. A row gives the YAML key `remote_timeout`, the flag `--remote-timeout`,
// the variable INTERLOCK_REMOTE_TIMEOUT, the help and the docs. A flag beats a variable, which beats the
// file; only a list gathers its items from all three.
#pragma once

#include "base/arena.h"
#include "base/error.h"

// A command takes the flags of the groups that it names.
enum setting_group {
    SETTINGS_POLICY = 1 << 0,
    SETTINGS_DECIDE = 1 << 1,
    SETTINGS_REMOTE = 1 << 2,
    SETTINGS_LLM = 1 << 3,
    SETTINGS_KAFKA = 1 << 4,
    SETTINGS_REDIS = 1 << 5,
    SETTINGS_SERVE = 1 << 6,
    SETTINGS_KEY = 1 << 7,
    SETTINGS_STAMP = 1 << 8,
    SETTINGS_GATE = 1 << 9,
    SETTINGS_VERIFIER = 1 << 10,
    SETTINGS_MONITOR = 1 << 11,
    SETTINGS_LOG = 1 << 12,
};

typedef const char *setting_TEXT;     // NULL when not set
typedef const char *setting_SECRET;   // from the environment, or from the file that NAME_file names
typedef bool setting_BOOL;            // `--name` or `--no-name`
typedef int64_t setting_COUNT;        // not negative
typedef int64_t setting_BYTES;        // "1MiB"
typedef int64_t setting_DURATION;     // "30s", held in milliseconds
typedef struct str_list setting_LIST; // a flag given again, or a YAML list; each item has a NUL after it

// Read-only once a command starts, so threads share it.
struct settings {
#define SETTING(group, type, field, name, fallback, help) setting_##type field;
#include "base/settings/table.def"
#undef SETTING
};

// Every setting at its default.
void settings_defaults(struct settings *settings, struct arena *arena);

enum setting_type {
    SETTING_TEXT,
    SETTING_SECRET,
    SETTING_BOOL,
    SETTING_COUNT,
    SETTING_BYTES,
    SETTING_DURATION,
    SETTING_LIST,
};

// A row of the table.
struct setting {
    const char *name;
    enum setting_group group;
    enum setting_type type;
    size_t offset;        // of its field
    const char *fallback; // the default, as a user would write it; or NULL
    const char *help;
};

extern const struct setting setting_table[];
extern const size_t setting_count;

// The row that a YAML key or a flag names, or NULL. A secret is named by NAME_file too, which sets
// `*from_file`.
const struct setting *setting_find(str key, bool *from_file);

// The key that YAML and flags use for a row: its name, or NAME_file for a secret.
str setting_key(struct arena *arena, const struct setting *setting);

// "INTERLOCK_KEY" for "key".
const char *setting_variable(struct arena *arena, str key);

// Sets one row from its text, or a secret from the file at that path. Empty text restores the default of a
// text or a secret.
MUST_USE bool settings_set(struct settings *settings, struct arena *arena, const struct setting *setting,
                           bool from_file, str text, struct error *error);

// Both refuse a key that they do not know, with a suggestion. A variable that resembles no setting is only
// warned about, since Kubernetes and `gate` set some with the same prefix.
MUST_USE bool settings_read_file(struct settings *settings, struct arena *arena, const char *path,
                                 struct error *error);
MUST_USE bool settings_read_environment(struct settings *settings, struct arena *arena,
                                        char *const *environment, struct error *error);
