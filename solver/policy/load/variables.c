// A variable's type and sources. Several kinds may declare one variable, each with sources of its own.
#include "solver/policy/load/sections.h"

static bool read_reader(struct loader *loader, const struct yaml *node, struct source *source) {
    static const char *const readers[] = {NULL, "amount", "address", "url", "email"};
    static const char *const keys[] = {"pattern", NULL};
    int reader = READER_NONE;
    if (!node || node->kind != YAML_KIND_MAP) {
        bool read = loader_choice(loader, node, readers, COUNT_OF(readers), &reader);
        source->reader = read ? (enum reader)reader : READER_NONE;
        return read;
    }
    if (!loader_map(loader, node, keys) || !loader_text(loader, node->first, &source->pattern_source))
        return false;
    if (!node->first)
        return loader_fail(loader, node, "\"text\" needs a reader, or {pattern: REGEX}");
    struct error cause;
    source->reader = READER_PATTERN;
    source->pattern =
        pattern_list_add(loader->policy->patterns, loader->arena, source->pattern_source, &cause);
    return source->pattern || loader_fail(loader, node->first, "%s", cause.message);
}

static bool is_path(str path) {
    for (size_t i = 0; i < path.len; i++)
        if (path.ptr[i] == '[' && !str_starts_with(str_slice(path, i, path.len), STR("[]")))
            return false;
    return !str_starts_with(path, STR(".")) && !str_ends_with(path, STR(".")) &&
           !str_contains(path, STR(".."));
}

static bool read_paths(struct loader *loader, const struct yaml *node, struct str_list *paths) {
    if (!loader_texts(loader, node, paths))
        return false;
    for (size_t i = 0; i < paths->count; i++)
        if (!is_path(paths->items[i]))
            return loader_fail(loader, node,
                               "\"%s\" is no path; write it like order.value or \"items[].price\"",
                               paths->items[i].ptr);
    return true;
}

// What is reduced is a list, whether or not its path says so.
static void add_list_paths(struct arena *arena, struct str_list *paths) {
    str *all = ARENA_ARRAY(arena, str, 2 * paths->count);
    size_t count = 0;
    for (size_t i = 0; i < paths->count; i++) {
        all[count++] = paths->items[i];
        if (!str_contains(paths->items[i], STR("[]")))
            all[count++] = ARENA_CONCAT(arena, paths->items[i], STR("[]"));
    }
    *paths = (struct str_list){all, count};
}

static bool read_source(struct loader *loader, const struct yaml *node, struct source *source) {
    static const char *const reductions[] = {NULL, "sum", "count"};
    int reduce = REDUCE_NONE;
    if (!loader_choice(loader, yaml_get(node, "reduce"), reductions, COUNT_OF(reductions), &reduce))
        return false;
    source->reduce = (enum reduce)reduce;
    return read_paths(loader, yaml_get(node, "arg"), &source->args) &&
           read_paths(loader, yaml_get(node, "unit_arg"), &source->unit_args) &&
           loader_texts(loader, yaml_get(node, "units"), &source->units) &&
           read_reader(loader, yaml_get(node, "text"), source) &&
           loader_texts(loader, yaml_get(node, "phrases"), &source->phrases) &&
           loader_text(loader, yaml_get(node, "describe"), &source->describe) &&
           loader_text(loader, yaml_get(node, "trusted"), &source->trusted) &&
           loader_text(loader, yaml_get(node, "evidence"), &source->evidence) &&
           loader_duration(loader, yaml_get(node, "max_age"), &source->max_age_ms);
}

static bool reader_gives(enum reader reader, enum value_type type) {
    static const enum value_type natural[] = {
        [READER_ADDRESS] = TYPE_ACCOUNT, [READER_URL] = TYPE_URL, [READER_EMAIL] = TYPE_EMAIL};
    if (reader == READER_NONE || reader == READER_PATTERN)
        return true;
    if (reader == READER_AMOUNT)
        return value_type_is_number(type);
    return type == natural[reader] || type == TYPE_STRING || (reader == READER_EMAIL && type == TYPE_ACCOUNT);
}

// A key that could have no effect is refused, since its writer counts on one.
static bool check_keys(struct loader *loader, const struct yaml *node, const struct variable *variable,
                       const struct source *source) {
    bool is_number = value_type_is_number(variable->type);
    bool from_agent = source->args.count || source->reader != READER_NONE || source->phrases.count;
    const struct {
        const char *key;
        bool sound;
        const char *needs;
    } checks[] = {
        {"values", variable->type == TYPE_ENUM, "needs type: enum"},
        {"phrases", variable->type == TYPE_BOOL, "needs type: bool"},
        {"evidence", variable->type == TYPE_BOOL, "needs type: bool"},
        {"evidence", !from_agent, "cannot be joined with arg, text or phrases"},
        {"max_age", source->evidence.len > 0, "needs \"evidence\""},
        {"trusted", !from_agent && !source->evidence.len,
         "cannot be joined with a source that the agent controls"},
        {"units", is_number, "needs type: decimal or integer"},
        {"unit_arg", source->units.count > 0, "needs \"units\""},
        {"reduce", is_number, "needs type: decimal or integer"},
        {"reduce", source->args.count || source->trusted.len,
         "needs an \"arg\" that is a list, such as \"items[]\""},
        {"text", reader_gives(source->reader, variable->type), "names a reader that does not give this type"},
    };
    for (size_t i = 0; i < COUNT_OF(checks); i++)
        if (!checks[i].sound && yaml_get(node, checks[i].key))
            return loader_fail(loader, yaml_get(node, checks[i].key)->key, "\"%s\" %s", checks[i].key,
                               checks[i].needs);
    return variable->type != TYPE_ENUM || variable->values.count ||
           loader_fail(loader, node, "an enum needs its \"values\"");
}

static bool takes_every_element(const struct source *source) {
    bool every = str_contains(source->trusted, STR("[]"));
    for (size_t i = 0; i < source->args.count; i++)
        every |= str_contains(source->args.items[i], STR("[]"));
    return every && source->reduce == REDUCE_NONE;
}

static bool read_variable(struct loader *loader, const struct yaml *node, struct variable *variable,
                          struct source *source) {
    static const char *const keys[] = {"type",    "values",   "optional", "arg",     "reduce",
                                       "units",   "unit_arg", "text",     "phrases", "describe",
                                       "trusted", "evidence", "max_age",  NULL};
    int type = yaml_get(node, "phrases") || yaml_get(node, "evidence") ? TYPE_BOOL : -1;
    if (!loader_map(loader, node, keys) ||
        !loader_choice(loader, yaml_get(node, "type"), value_type_names, COUNT_OF(value_type_names), &type))
        return false;
    if (type < 0)
        return loader_fail(loader, node->key, "the variable \"%s\" needs a \"type\"", node->key->text.ptr);
    *variable = (struct variable){.name = node->key->text, .type = (enum value_type)type, .total = NO_INDEX};
    if (!loader_texts(loader, yaml_get(node, "values"), &variable->values) ||
        !loader_flag(loader, yaml_get(node, "optional"), &variable->optional) ||
        !read_source(loader, node, source))
        return false;
    if (source->reduce != REDUCE_NONE)
        add_list_paths(loader->arena, &source->args);
    variable->is_list = takes_every_element(source);
    return check_keys(loader, node, variable, source);
}

static bool same_shape(const struct variable *a, const struct variable *b) {
    bool same = a->type == b->type && a->optional == b->optional && a->is_list == b->is_list &&
                a->values.count == b->values.count;
    for (size_t i = 0; same && i < a->values.count; i++)
        same = str_eq(a->values.items[i], b->values.items[i]);
    return same;
}

bool variables_add(struct loader *loader, const struct yaml *node, size_t kind, bool is_standard) {
    struct policy *policy = loader->policy;
    struct variable read;
    struct source source = {.kind = kind};
    if (!read_variable(loader, node, &read, &source))
        return false;
    size_t index = loader_find(loader, NAME_VARIABLE, read.name);
    if (is_standard && index != NO_INDEX) {
        if (!same_shape(&policy->variables[index], &read) ||
            variable_belongs_to(&policy->variables[index], kind))
            return true;
    } else if (index == NO_INDEX || !str_eq(policy->variables[index].name, read.name)) {
        if (!loader_declare(loader, NAME_VARIABLE, node->key, index = policy->variable_count))
            return false;
        *ARENA_PUSH(loader->arena, policy->variables, policy->variable_count) = read;
    }
    struct variable *variable = &policy->variables[index];
    if (!same_shape(variable, &read))
        return loader_fail(loader, node->key,
                           "\"%s\" is declared before with another type, other values, or a "
                           "different choice of optional or list",
                           read.name.ptr);
    *ARENA_PUSH(loader->arena, variable->sources, variable->source_count) = source;
    variable->manipulation_flag |= source.phrases.count > 0;
    return true;
}
