// Registries: lists in place, and files of one entry a line.
#include "solver/policy/load/sections.h"
#include "solver/policy/registry.h"
#include "solver/value/ascii.h"
#include "solver/value/unicode.h"

// Pasted text brings no-break spaces and invisible marks, and an entry that kept them would never match.
static str trim_blank(str text) {
    text = str_trim(text);
    if (ascii_only(text))
        return text;
    size_t from = text.len, to = 0;
    for (size_t at = 0, start = 0; at < text.len; start = at) {
        int32_t code = unicode_next(text, &at);
        if (code > ' ' && code != 0xA0 && code != 0x202F && code != 0x3000 && !unicode_is_invisible(code)) {
            from = from < start ? from : start;
            to = at;
        }
    }
    return str_slice(text, from, to);
}

// Empty for a blank line or a comment. A spreadsheet's quotes come off, and keep what they hold whole.
static str entry_on(struct arena *arena, str line) {
    line = trim_blank(line);
    if (line.len >= 2 && line.ptr[0] == '"' && line.ptr[line.len - 1] == '"') {
        char *inner = arena_alloc(arena, line.len);
        size_t len = 0, at = 1;
        for (; at + 1 < line.len && (line.ptr[at] != '"' || line.ptr[++at] == '"'); at++)
            inner[len++] = line.ptr[at];
        if (at + 1 == line.len)
            return trim_blank((str){inner, len});
    }
    for (const char *mark = line.ptr;
         line.len && (mark = memchr(mark, '#', (size_t)(line.ptr + line.len - mark))); mark++) {
        size_t at = (size_t)(mark - line.ptr);
        if (at == 0 || (ascii_is_one_of(mark[-1], " \t") && (at + 1 == line.len || mark[1] == ' ')))
            return trim_blank(str_slice(line, 0, at));
    }
    return line;
}

static struct str_list entries_in(struct arena *arena, str text) {
    size_t lines = 1, count = 0;
    for (str rest = text, line; str_cut(rest, '\n', &line, &rest);)
        lines++;
    str *entries = ARENA_ARRAY(arena, str, lines);
    for (str line; text.len; count += entries[count].len > 0) {
        str_cut(text, '\n', &line, &text);
        entries[count] = entry_on(arena, line);
    }
    return (struct str_list){entries, count};
}

static bool add_registry(struct loader *loader, struct registry registry, struct registry_place place,
                         struct error *error) {
    struct policy *policy = loader->policy;
    size_t count = policy->registry_count;
    if (place.file.len) {
        if (!origin_read_file(loader->arena, policy->origin, place.file, &place.text, error))
            return false;
        registry.entries = entries_in(loader->arena, place.text);
    }
    *ARENA_PUSH(loader->arena, loader->places, count) = place;
    *ARENA_PUSH(loader->arena, policy->registries, policy->registry_count) = registry;
    return true;
}

bool registries_load(struct loader *loader) {
    static const char *const keys[] = {"file", NULL};
    for (const struct yaml *node = loader_entries(loader->own, "registries"); node; node = node->next) {
        struct registry registry = {.name = node->key->text};
        struct registry_place place = {.node = node};
        struct error cause;
        if (node->kind == YAML_KIND_SCALAR || (node->kind == YAML_KIND_MAP && !node->first))
            return loader_fail(loader, node, "a registry is a list, such as [a, b], or {file: NAME}");
        bool read = node->kind == YAML_KIND_LIST
                        ? loader_texts(loader, node, &registry.entries)
                        : loader_map(loader, node, keys) && loader_text(loader, node->first, &place.file);
        if (!read || !loader_declare(loader, NAME_REGISTRY, node->key, loader->policy->registry_count))
            return false;
        if (!add_registry(loader, registry, place, &cause))
            return loader_fail(loader, node, "%s", cause.message);
    }
    return true;
}

bool registries_find_beside(void *context, str name, size_t *registry, struct error *error) {
    struct loader *loader = context;
    struct policy *policy = loader->policy;
    char *stem = arena_cstr(loader->grammar.scratch, name);
    for (char *space = stem; (space = strchr(space, ' '));)
        *space = '-';
    str file = arena_printf(loader->grammar.scratch, "%s.txt", stem);
    for (*registry = 0; *registry < policy->registry_count; ++*registry)
        if (str_eq(loader->places[*registry].file, file))
            return true;
    if (!origin_has_file(loader->grammar.scratch, policy->origin, file)) {
        *registry = NO_INDEX;
        return true;
    }
    return add_registry(loader, (struct registry){.name = arena_copy(loader->arena, name)},
                        (struct registry_place){.file = arena_copy(loader->arena, file)}, error);
}

struct use {
    unsigned types;
    bool bans; // without its entries, more would be allowed
};

static void gather_uses(const struct policy *policy, const struct expr *expr, bool blocks, struct use *uses) {
    if (expr->op == EXPR_IN_REGISTRY) {
        uses[expr->registry].types |= 1U << policy->variables[expr->operands[0]->variable].type;
        uses[expr->registry].bans |= blocks;
    }
    for (size_t i = 0; i < expr->operand_count; i++)
        gather_uses(policy, expr->operands[i], blocks != (expr->op == EXPR_NOT), uses);
}

static bool fail_entry(struct loader *loader, size_t index, size_t entry, enum value_type type) {
    const struct registry_place *place = &loader->places[index];
    const struct registry *registry = &loader->policy->registries[index];
    bool by_host = type == TYPE_URL || type == TYPE_EMAIL;
    const char *cause =
        arena_printf(loader->arena, "\"%.*s\" in \"%s\" could never match, since it is no %s",
                     STR_ARG(str_slice(registry->entries.items[entry], 0, POLICY_MAX_NAME_BYTES)),
                     registry->name.ptr,
                     by_host ? "host, such as example.com or *.example.com"
                             : arena_printf(loader->arena, "single %s", value_type_names[type]).ptr)
            .ptr;
    if (!place->file.len) {
        const struct yaml *node = place->node->first;
        while (entry--)
            node = node->next;
        return loader_fail(loader, node, "%s", cause);
    }
    size_t number = 0;
    for (str rest = place->text, line; entry != NO_INDEX; number++) {
        str_cut(rest, '\n', &line, &rest);
        entry -= entry_on(loader->arena, line).len > 0;
    }
    const char *folder = loader->policy->origin->folder;
    return error_set(loader->error, "%s%s:%zu:1: %s", folder && place->file.ptr[0] != '/' ? folder : "",
                     place->file.ptr, number, cause);
}

bool registries_index(struct loader *loader) {
    struct policy *policy = loader->policy;
    struct use *uses = ARENA_ARRAY(loader->arena, struct use, policy->registry_count);
    for (size_t i = 0; i < policy->rule_count; i++)
        gather_uses(policy, policy->rules[i].condition, policy->rules[i].effect != EFFECT_PERMIT, uses);
    for (size_t i = 0; i < policy->assumption_count; i++)
        gather_uses(policy, policy->assumptions[i].condition, false, uses);
    for (size_t i = 0; i < policy->registry_count; i++) {
        const struct registry_place *place = &loader->places[i];
        // That is what a failed export leaves, and a reload must not lift every ban for it.
        if (uses[i].bans && place->file.len && !str_trim(place->text).len)
            return error_set(
                loader->error,
                "%s: the file %s is empty, so it would ban nothing; if that is meant, put a # comment in it",
                loader->path, place->file.ptr);
        size_t unreadable = registry_index_build(loader->arena, &policy->registries[i], uses[i].types);
        if (unreadable != NO_INDEX)
            return fail_entry(loader, i, unreadable, (enum value_type)__builtin_ctz(uses[i].types));
    }
    return true;
}
