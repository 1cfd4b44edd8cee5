// Settings from a YAML file and from the environment.
#include "base/settings.h"

#include "base/log.h"
#include "base/suggest.h"
#include "base/yaml_tree.h"

#include <ctype.h>

static str change_case(struct arena *arena, str text, int (*change)(int)) {
    char *copy = arena_cstr(arena, text);
    for (size_t i = 0; i < text.len; i++)
        copy[i] = (char)change((uint8_t)copy[i]);
    return (str){copy, text.len};
}

const char *setting_variable(struct arena *arena, str key) {
    return ARENA_CONCAT(arena, STR("INTERLOCK_"), change_case(arena, key, toupper)).ptr;
}

static struct suggestion suggest_key(struct arena *arena, str key) {
    struct suggestion suggestion = {.typed = key};
    for (const struct setting *setting = setting_table; setting < setting_table + setting_count; setting++) {
        suggestion_consider(&suggestion, setting_key(arena, setting));
        suggestion_consider(&suggestion, str_from(setting->name));
    }
    return suggestion;
}

// A list may be written as a map, whose entries become NAME=VALUE.
static bool read_items(struct settings *settings, struct arena *arena, const struct setting *setting,
                       const struct yaml *value, struct error *error) {
    if (setting->type != SETTING_LIST)
        return error_set(error, "takes one value, not a list or a map");
    for (const struct yaml *item = value->first; item; item = item->next) {
        if (item->kind != YAML_KIND_SCALAR)
            return error_set(error, "the item on line %d is not a plain value", item->line);
        str text = value->kind == YAML_KIND_MAP ? ARENA_CONCAT(arena, item->key->text, STR("="), item->text)
                                                : item->text;
        if (!settings_set(settings, arena, setting, false, text, error))
            return false;
    }
    return true;
}

static bool read_entry(struct settings *settings, struct arena *arena, const struct yaml *value,
                       struct error *error) {
    str key = value->key->text;
    bool from_file;
    const struct setting *setting = setting_find(key, &from_file);
    if (!setting) {
        struct suggestion suggestion = suggest_key(arena, key);
        return error_set(error, "unknown setting %s%s", key.ptr, suggestion_text(&suggestion, arena, ""));
    }
    if (setting->type == SETTING_SECRET && !from_file)
        return error_set(error, "%s is a secret: name its file with %s_file, or set %s", key.ptr, key.ptr,
                         setting_variable(arena, key));
    if (yaml_is_null(value))
        return true;
    bool read = value->kind == YAML_KIND_SCALAR
                    ? settings_set(settings, arena, setting, from_file, value->text, error)
                    : read_items(settings, arena, setting, value, error);
    return read || error_wrap(error, "%s", key.ptr);
}

bool settings_read_file(struct settings *settings, struct arena *arena, const char *path,
                        struct error *error) {
    const struct yaml *root = yaml_load(arena, path, error);
    if (!root)
        return false;
    if (root->kind != YAML_KIND_MAP && !yaml_is_null(root))
        return error_set(error, "%s:%d:%d: settings are written as `name: value`", path, root->line,
                         root->column);
    for (const struct yaml *value = root->first; value; value = value->next)
        if (!read_entry(settings, arena, value, error))
            return error_wrap(error, "%s:%d:%d", path, value->key->line, value->key->column);
    return true;
}

static bool read_unknown_variable(struct arena *arena, str name, str key, struct error *error) {
    struct suggestion suggestion = suggest_key(arena, key);
    if (!suggestion.best.len) {
        log_warning("%.*s is no setting, and is ignored", STR_ARG(name));
        return true;
    }
    suggestion.best = str_from(setting_variable(arena, suggestion.best));
    return error_set(error, "unknown setting%s", suggestion_text(&suggestion, arena, ""));
}

static bool read_variable(struct settings *settings, struct arena *arena, str name, str value,
                          struct error *error) {
    str key = change_case(arena, str_slice(name, strlen("INTERLOCK_"), name.len), tolower);
    bool from_file;
    const struct setting *setting = setting_find(key, &from_file);
    if (!setting)
        return read_unknown_variable(arena, name, key, error);
    if (setting->type != SETTING_LIST)
        return settings_set(settings, arena, setting, from_file, value, error);
    // Not commas, since the values of Kafka properties hold those.
    for (bool more = true; more;) {
        str item;
        more = str_cut(value, ';', &item, &value);
        if (!settings_set(settings, arena, setting, false, str_trim(item), error))
            return false;
    }
    return true;
}

bool settings_read_environment(struct settings *settings, struct arena *arena, char *const *environment,
                               struct error *error) {
    for (; *environment; environment++) {
        str name, value;
        if (!str_cut(str_from(*environment), '=', &name, &value) || !value.len ||
            !str_starts_with(name, STR("INTERLOCK_")) || str_is(name, "INTERLOCK_CONFIG"))
            continue;
        if (!read_variable(settings, arena, name, value, error))
            return error_wrap(error, "%.*s", STR_ARG(name));
    }
    return true;
}
