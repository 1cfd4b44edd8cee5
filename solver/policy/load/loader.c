#include "solver/policy/load/loader.h"

#include "base/clock.h"
#include "base/suggest.h"
#include "solver/value/ascii.h"
#include "solver/value/unicode.h"

enum { LONGEST_DURATION_DAYS = 3660 };

static const char *const class_names[] = {"kind", "variable", "registry"};

void loader_report(struct loader *loader, const struct yaml *node, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    error_format(loader->error, "%s:%d:%d: %s", loader->path, node->line, node->column,
                 arena_vprintf(loader->arena, format, arguments).ptr);
    va_end(arguments);
}

static const char *subject_of(struct loader *loader, const struct yaml *node) {
    return node->key ? arena_printf(loader->arena, "\"%s\"", node->key->text.ptr).ptr : "this";
}

static bool fail_choice(struct loader *loader, const struct yaml *node, const char *what,
                        const char *const *names, size_t count) {
    struct suggestion suggestion = {.typed = node->text};
    str all = STR("");
    for (size_t i = 0; i < count; i++) {
        if (!names[i])
            continue;
        suggestion_consider(&suggestion, str_from(names[i]));
        all = ARENA_CONCAT(loader->arena, all, all.len ? STR(", ") : STR("; the choices are "),
                           str_from(names[i]));
    }
    return loader_fail(loader, node, "unknown %s \"%s\"%s", what, node->text.ptr,
                       suggestion.best.len ? suggestion_text(&suggestion, loader->arena, "") : all.ptr);
}

bool loader_map(struct loader *loader, const struct yaml *node, const char *const *keys) {
    if (!node || yaml_is_null(node))
        return true;
    if (node->kind != YAML_KIND_MAP)
        return loader_fail(loader, node, "%s must be a map of keys and values", subject_of(loader, node));
    size_t count = 0;
    while (keys && keys[count])
        count++;
    for (const struct yaml *entry = node->first; keys && entry; entry = entry->next)
        if (str_index(entry->key->text, keys, count) < 0)
            return fail_choice(loader, entry->key, "key", keys, count);
    return true;
}

bool loader_text(struct loader *loader, const struct yaml *node, str *text) {
    if (!node)
        return true;
    if (node->kind != YAML_KIND_SCALAR || !node->text.len || strlen(node->text.ptr) != node->text.len ||
        (node->key && yaml_is_null(node)))
        return loader_fail(loader, node, "%s must be text that is not empty", subject_of(loader, node));
    *text = node->text;
    return true;
}

bool loader_texts(struct loader *loader, const struct yaml *node, struct str_list *texts) {
    if (!node)
        return true;
    bool is_list = node->kind == YAML_KIND_LIST;
    size_t count = is_list ? node->count : 1;
    str *items = ARENA_ARRAY(loader->arena, str, count);
    *texts = (struct str_list){items, count};
    const struct yaml *item = is_list ? node->first : node;
    for (size_t i = 0; i < count; i++, item = item->next)
        if (!loader_text(loader, item, &items[i]))
            return false;
    return true;
}

bool loader_choice(struct loader *loader, const struct yaml *node, const char *const *names, size_t count,
                   int *choice) {
    str text = {0};
    if (!node || !loader_text(loader, node, &text))
        return !node;
    *choice = str_index(text, names, count);
    return *choice >= 0 || fail_choice(loader, node, node->key ? node->key->text.ptr : "value", names, count);
}

bool loader_flag(struct loader *loader, const struct yaml *node, bool *flag) {
    static const char *const spellings[] = {"false", "true", "no", "yes"};
    if (!node)
        return true;
    int index = str_index(ascii_lower_text(loader->arena, node->text), spellings, COUNT_OF(spellings));
    *flag = index % 2 == 1;
    return index >= 0 || loader_fail(loader, node, "%s must be true or false", subject_of(loader, node));
}

bool loader_duration(struct loader *loader, const struct yaml *node, int64_t *duration_ms) {
    if (!node || (clock_parse_duration(node->text, duration_ms) && *duration_ms > 0 &&
                  *duration_ms <= (int64_t)LONGEST_DURATION_DAYS * DAY_MS))
        return true;
    return loader_fail(
        loader, node, "%s must be %sa length such as 60s, 5m, 24h or 30d, above zero and at most %dd",
        subject_of(loader, node), str_is(node->key->text, "window") ? "day, week, month, run or " : "",
        LONGEST_DURATION_DAYS);
}

const struct yaml *loader_entries(const struct yaml *map, const char *key) {
    const struct yaml *inner = yaml_get(map, key);
    return inner && inner->kind == YAML_KIND_MAP ? inner->first : NULL;
}

size_t loader_find(struct loader *loader, enum name_class category, str name) {
    const size_t *index = map_get(loader->declared[category], name_key(loader->arena, name));
    return index ? *index : NO_INDEX;
}

// A name is shown in decisions and written between the bars of an SMT-LIB symbol.
static bool is_name(struct arena *arena, str name) {
    if (name.len > POLICY_MAX_NAME_BYTES || !str_eq(name, str_trim(name)) || ascii_has(name, "|\\\"#") ||
        unicode_is_disguised(name))
        return false;
    struct tokens tokens = lexer_run(arena, name, POLICY_MAX_NAME_BYTES);
    bool has_word = false;
    for (size_t i = 0; i < tokens.count; i++) {
        if (tokens.items[i].type == TOKEN_STRING || tokens.items[i].type == TOKEN_UNCLOSED)
            return false;
        has_word |= tokens.items[i].type == TOKEN_WORD;
    }
    return has_word && !str_eq_nocase(name, STR("true")) && !str_eq_nocase(name, STR("false"));
}

bool loader_declare(struct loader *loader, enum name_class category, const struct yaml *key, size_t index) {
    if (!is_name(loader->arena, key->text))
        return loader_fail(loader, key,
                           "\"%s\" cannot be a name: it needs a word, may have %d bytes, and holds no "
                           "quotes, bars, backslashes, \"#\" or hidden characters",
                           key->text.ptr, POLICY_MAX_NAME_BYTES);
    if (index >= POLICY_MAX_NAMES)
        return loader_fail(loader, key, "this %s is over the limit of %d", class_names[category],
                           POLICY_MAX_NAMES);
    void **slot = map_slot(loader->declared[category], name_key(loader->arena, key->text));
    if (*slot)
        return loader_fail(loader, key, "there is a %s \"%s\" already, if case and hyphens are set aside",
                           class_names[category], key->text.ptr);
    size_t *kept = *slot = ARENA_NEW(loader->arena, size_t);
    *kept = index;
    return true;
}

bool loader_resolve(struct loader *loader, enum name_class category, const struct yaml *node, str name,
                    size_t *index) {
    const struct policy *policy = loader->policy;
    *index = loader_find(loader, category, name);
    if (*index != NO_INDEX)
        return true;
    struct suggestion suggestion = {.typed = name};
    for (size_t i = 0; i < (category == NAME_KIND ? policy->kind_count : policy->variable_count); i++)
        suggestion_consider(&suggestion,
                            category == NAME_KIND ? policy->kinds[i].name : policy->variables[i].name);
    return loader_fail(loader, node, "no %s is called \"%.*s\"%s", class_names[category], STR_ARG(name),
                       suggestion_text(&suggestion, loader->arena, ""));
}
