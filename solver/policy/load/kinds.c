// The kinds of action. One of the standard vocabulary keeps the keys and variables that the policy leaves
// out.
#include "solver/policy/load/sections.h"

static const struct yaml *standard_entry(struct loader *loader, str name) {
    for (const struct yaml *entry = loader_entries(loader->standard, "actions"); entry; entry = entry->next)
        if (str_eq(name_key(loader->arena, entry->key->text), name_key(loader->arena, name)))
            return entry;
    return NULL;
}

static const struct yaml *field(const struct yaml *node, const struct yaml *fallback, const char *key) {
    return yaml_get(yaml_get(node, key) ? node : fallback, key);
}

static bool add_kind(struct loader *loader, const struct yaml *node, const struct yaml *fallback) {
    static const char *const keys[] = {"tools", "words", "boundary", "variables", NULL};
    struct policy *policy = loader->policy;
    struct kind kind = {.name = node->key->text};
    int boundary = -1;
    if (!loader_declare(loader, NAME_KIND, node->key, policy->kind_count) ||
        !loader_map(loader, node, keys) || !loader_map(loader, yaml_get(node, "variables"), NULL) ||
        !loader_texts(loader, field(node, fallback, "tools"), &kind.tools) ||
        !loader_texts(loader, field(node, fallback, "words"), &kind.words) ||
        !loader_choice(loader, field(node, fallback, "boundary"), boundary_names, COUNT_OF(boundary_names),
                       &boundary))
        return false;
    kind.has_boundary = boundary >= 0;
    kind.boundary = kind.has_boundary ? (enum boundary)boundary : BOUNDARY_ACTION_EXECUTE;
    *ARENA_PUSH(loader->arena, policy->kinds, policy->kind_count) = kind;
    return true;
}

static bool add_variables(struct loader *loader, const struct yaml *root) {
    bool is_standard = root == loader->standard;
    for (const struct yaml *kind = loader_entries(root, "actions"); kind; kind = kind->next)
        for (const struct yaml *node = loader_entries(kind, "variables"); node; node = node->next)
            if (!variables_add(loader, node, loader_find(loader, NAME_KIND, kind->key->text), is_standard))
                return false;
    for (const struct yaml *node = loader_entries(root, "variables"); node; node = node->next)
        if (!variables_add(loader, node, EVERY_KIND, is_standard))
            return false;
    return true;
}

bool kinds_load(struct loader *loader) {
    for (const struct yaml *node = loader_entries(loader->own, "actions"); node; node = node->next)
        if (!add_kind(loader, node, standard_entry(loader, node->key->text)))
            return false;
    loader->own_kind_count = loader->policy->kind_count;
    for (const struct yaml *node = loader_entries(loader->standard, "actions"); node; node = node->next)
        if (loader_find(loader, NAME_KIND, node->key->text) == NO_INDEX && !add_kind(loader, node, NULL))
            return false;
    if (!add_variables(loader, loader->own))
        return false;
    return add_variables(loader, loader->standard);
}

static void mark_used(struct policy *policy, struct index_list variables) {
    for (size_t i = 0; i < variables.count; i++)
        policy->variables[variables.items[i]].used = true;
}

static void mark_spoken(struct policy *policy, struct index_list kinds) {
    for (size_t i = 0; i < kinds.count; i++)
        policy->kinds[kinds.items[i]].unspoken = false;
}

static bool is_claimed(const struct loader *loader, str tool) {
    const struct kind *kinds = loader->policy->kinds;
    for (const struct kind *kind = kinds; kind < kinds + loader->own_kind_count; kind++)
        for (size_t i = 0; i < kind->tools.count; i++)
            if (str_glob(kind->tools.items[i], tool))
                return true;
    return false;
}

// A tool that the policy gives to a kind of its own is not held up by a standard kind that it never speaks
// of.
static void yield_tools(const struct loader *loader, struct kind *kind) {
    str *kept = ARENA_ARRAY(loader->arena, str, kind->tools.count);
    size_t count = 0;
    for (size_t i = 0; i < kind->tools.count; i++)
        if (!is_claimed(loader, kind->tools.items[i]))
            kept[count++] = kind->tools.items[i];
    kind->tools = (struct str_list){kept, count};
}

void kinds_mark_spoken(struct loader *loader) {
    struct policy *policy = loader->policy;
    for (size_t i = loader->own_kind_count; i < policy->kind_count; i++)
        policy->kinds[i].unspoken = true;
    for (size_t i = 0; i < policy->rule_count; i++) {
        mark_used(policy, policy->rules[i].variables);
        mark_spoken(policy, policy->rules[i].kinds);
    }
    for (size_t i = 0; i < policy->total_count; i++) {
        struct total *total = &policy->totals[i];
        if (policy->variables[total->variable].used && total->kinds.count < policy->kind_count)
            mark_spoken(policy, total->kinds);
        mark_used(policy, total->per_variables);
        mark_used(policy, (struct index_list){&total->summed, total->summed != NO_INDEX});
    }
    for (size_t i = 0; i < policy->assumption_count; i++)
        mark_used(policy, policy->assumptions[i].variables);
    for (size_t i = loader->own_kind_count; i < policy->kind_count; i++)
        if (policy->kinds[i].unspoken)
            yield_tools(loader, &policy->kinds[i]);
}
