#include "base/settings.h"

#include "base/clock.h"
#include "base/input.h"

#include <assert.h>
#include <ctype.h>

const struct setting setting_table[] = {
#define SETTING(group, type, field, name, fallback, help)                                                    \
    {name, SETTINGS_##group, SETTING_##type, offsetof(struct settings, field), fallback, help},
#include "base/settings/table.def"
#undef SETTING
};

const size_t setting_count = COUNT_OF(setting_table);

const struct setting *setting_find(str key, bool *from_file) {
    str stem = str_ends_with(key, STR("_file")) ? str_slice(key, 0, key.len - strlen("_file")) : STR("");
    for (const struct setting *setting = setting_table; setting < setting_table + setting_count; setting++) {
        *from_file = setting->type == SETTING_SECRET && str_is(stem, setting->name);
        if (*from_file || str_is(key, setting->name))
            return setting;
    }
    return NULL;
}

str setting_key(struct arena *arena, const struct setting *setting) {
    return arena_printf(arena, "%s%s", setting->name, setting->type == SETTING_SECRET ? "_file" : "");
}

static bool parse_bool(str text, bool *value) {
    static const char *const words[] = {"false", "true", "no", "yes", "off", "on", "0", "1"};
    for (size_t i = 0; i < COUNT_OF(words); i++)
        if (str_eq_nocase(text, str_from(words[i]))) {
            *value = i % 2;
            return true;
        }
    return false;
}

static bool parse_bytes(str text, int64_t *bytes) {
    static const struct {
        const char *name;
        int64_t size;
    } units[] = {{"", 1},          {"B", 1},     {"KiB", 1 << 10}, {"MiB", 1 << 20},
                 {"GiB", 1 << 30}, {"kB", 1000}, {"MB", 1000000},  {"GB", 1000000000}};
    size_t digits = 0;
    while (digits < text.len && isdigit((uint8_t)text.ptr[digits]))
        digits++;
    int64_t count;
    if (!str_to_int(str_slice(text, 0, digits), &count))
        return false;
    for (size_t i = 0; i < COUNT_OF(units); i++)
        if (str_eq_nocase(str_trim(str_slice(text, digits, text.len)), str_from(units[i].name)))
            return !__builtin_mul_overflow(count, units[i].size, bytes);
    return false;
}

static void add_item(struct str_list *list, struct arena *arena, str text) {
    str *items = ARENA_ARRAY(arena, str, list->count + 1);
    for (size_t i = 0; i < list->count; i++)
        items[i] = list->items[i];
    items[list->count] = arena_copy(arena, text);
    *list = (struct str_list){items, list->count + 1};
}

// Editors and `echo` end a file with a newline, which is no part of the secret.
static bool read_secret(struct arena *arena, const char *path, str *secret, struct error *error) {
    if (!input_read_text(path, arena, secret, error))
        return false;
    while (str_ends_with(*secret, STR("\n")))
        secret->len--;
    return secret->len || error_set(error, "%s is empty", path);
}

bool settings_set(struct settings *settings, struct arena *arena, const struct setting *setting,
                  bool from_file, str text, struct error *error) {
    if (from_file && text.len && !read_secret(arena, arena_cstr(arena, text), &text, error))
        return false;
    if (str_contains(text, STR("\0")))
        return error_set(error, "the value holds a NUL byte");
    void *field = (char *)settings + setting->offset;
    switch (setting->type) {
    case SETTING_TEXT:
    case SETTING_SECRET:
        *(const char **)field = text.len ? arena_cstr(arena, text) : setting->fallback;
        return true;
    case SETTING_BOOL:
        return parse_bool(text, field) || error_set(error, "\"%.*s\" is not true or false", STR_ARG(text));
    case SETTING_COUNT:
        return (str_to_int(text, field) && *(int64_t *)field >= 0) ||
               error_set(error, "\"%.*s\" is not a whole number from 0 up", STR_ARG(text));
    case SETTING_BYTES:
        return parse_bytes(text, field) ||
               error_set(error, "\"%.*s\" is not a size such as 512KiB or 4MiB", STR_ARG(text));
    case SETTING_DURATION:
        return clock_parse_duration(str_is(text, "0") ? STR("0s") : text, field) ||
               error_set(error, "\"%.*s\" is not a duration such as 250ms, 30s or 24h", STR_ARG(text));
    case SETTING_LIST:
        if (text.len)
            add_item(field, arena, text);
        return true;
    }
    return error_set(error, "the setting has no type");
}

void settings_defaults(struct settings *settings, struct arena *arena) {
    *settings = (struct settings){0};
    for (const struct setting *setting = setting_table; setting < setting_table + setting_count; setting++) {
        struct error error;
        bool valid = !setting->fallback ||
                     settings_set(settings, arena, setting, false, str_from(setting->fallback), &error);
        assert(valid);
    }
}
