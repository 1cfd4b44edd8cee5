#include "solver/analysis/changes.h"

#include "base/map.h"
#include "base/zone.h"

struct journal {
    const struct world *world;
    const struct policy *old, *new;
    struct arena *arena;
    str *lines;
    size_t count;
};

static void note(struct journal *journal, const char *what, str name, const char *how) {
    *ARENA_PUSH(journal->arena, journal->lines, journal->count) =
        arena_printf(journal->arena, "%s '%.*s' %s", what, STR_ARG(name), how);
}

static void note_setting(struct journal *journal, bool changed, const char *name) {
    if (changed)
        note(journal, "setting", str_from(name), "changed");
}

static size_t count_beyond(struct str_list list, struct str_list other) {
    struct map *known = map_new();
    for (size_t i = 0; i < other.count; i++)
        map_put(known, other.items[i], known);
    size_t count = 0;
    for (size_t i = 0; i < list.count; i++)
        count += !map_get(known, list.items[i]);
    map_free(known);
    return count;
}

static bool same_set(struct str_list a, struct str_list b) {
    return !count_beyond(a, b) && !count_beyond(b, a);
}

// The index of the item whose leading `str` is `name`, or NO_INDEX.
static size_t find_named(const void *items, size_t count, size_t size, str name) {
    for (size_t i = 0; i < count; i++)
        if (str_eq(*(const str *)((const char *)items + i * size), name))
            return i;
    return NO_INDEX;
}

#define FIND_NAMED(items, count, name) find_named(items, count, sizeof *(items), name)

static void compare_kinds(struct journal *journal) {
    const struct policy *old = journal->old, *new = journal->new;
    for (size_t i = 0; i < old->kind_count; i++)
        if (FIND_NAMED(new->kinds, new->kind_count, old->kinds[i].name) == NO_INDEX)
            note(journal, "kind", old->kinds[i].name, "removed");
    for (const struct kind *kind = new->kinds; kind < new->kinds + new->kind_count; kind++) {
        size_t index = FIND_NAMED(old->kinds, old->kind_count, kind->name);
        const struct kind *was = index == NO_INDEX ? NULL : &old->kinds[index];
        if (!was)
            note(journal, "kind", kind->name, "added");
        else if (!same_set(was->tools, kind->tools) || !same_set(was->words, kind->words) ||
                 was->has_boundary != kind->has_boundary || was->boundary != kind->boundary)
            note(journal, "kind", kind->name, "has other tools, words or boundary");
    }
}

static void compare_variables(struct journal *journal) {
    const struct policy *old = journal->old, *new = journal->new;
    for (size_t i = 0; i < old->variable_count; i++)
        if (policy_find_variable(new, old->variables[i].name) == NO_INDEX)
            note(journal, old->variables[i].total == NO_INDEX ? "variable" : "total", old->variables[i].name,
                 "removed");
    for (size_t i = 0; i < new->variable_count; i++) {
        const struct variable *variable = &new->variables[i];
        size_t was = policy_find_variable(old, variable->name);
        if (was == NO_INDEX)
            note(journal, variable->total == NO_INDEX ? "variable" : "total", variable->name, "added");
        else if (variable->total == NO_INDEX &&
                 journal->world->cells.of[0][was] != journal->world->cells.of[1][i])
            note(journal, "variable", variable->name, "has another type or source");
        else if (variable->total != NO_INDEX && (old->variables[was].total == NO_INDEX ||
                                                 !str_eq(old->totals[old->variables[was].total].definition,
                                                         new->totals[variable->total].definition)))
            note(journal, "total", variable->name, "has another definition, so it is a new one");
    }
}

static void compare_registries(struct journal *journal) {
    const struct policy *old = journal->old, *new = journal->new;
    for (size_t i = 0; i < old->registry_count; i++)
        if (FIND_NAMED(new->registries, new->registry_count, old->registries[i].name) == NO_INDEX)
            note(journal, "registry", old->registries[i].name, "removed");
    for (const struct registry *registry = new->registries; registry < new->registries + new->registry_count;
         registry++) {
        size_t was = FIND_NAMED(old->registries, old->registry_count, registry->name);
        if (was == NO_INDEX) {
            note(journal, "registry", registry->name, "added");
            continue;
        }
        size_t added = count_beyond(registry->entries, old->registries[was].entries);
        size_t removed = count_beyond(old->registries[was].entries, registry->entries);
        if (added || removed)
            note(journal, "registry", registry->name,
                 arena_printf(journal->arena, "gained %zu and lost %zu entries", added, removed).ptr);
    }
}

static void note_rules_beyond(struct journal *journal, const char *what, const struct rule *rules,
                              size_t count, const struct rule *others, size_t other_count, const char *how) {
    for (size_t i = 0; i < count; i++) {
        size_t j = 0;
        while (j < other_count && !str_eq(others[j].text, rules[i].text))
            j++;
        if (j == other_count)
            note(journal, what, rules[i].text, how);
    }
}

struct str_list changes_list(const struct world *world, struct arena *arena) {
    const struct policy *old = world->policies[0], *new = world->policies[1];
    struct journal journal = {world, old, new, arena, NULL, 0};
    note_setting(&journal, old->default_deny != new->default_deny, "default");
    note_setting(&journal, old->max_retries != new->max_retries, "max_retries");
    note_setting(&journal, !str_eq(zone_name(old->zone), zone_name(new->zone)), "timezone");
    note_setting(&journal, !same_set(old->agents, new->agents), "agents");
    compare_kinds(&journal);
    compare_variables(&journal);
    compare_registries(&journal);
    note_rules_beyond(&journal, "assumption", old->assumptions, old->assumption_count, new->assumptions,
                      new->assumption_count, "removed");
    note_rules_beyond(&journal, "assumption", new->assumptions, new->assumption_count, old->assumptions,
                      old->assumption_count, "added");
    note_rules_beyond(&journal, "rule", old->rules, old->rule_count, new->rules, new->rule_count, "removed");
    note_rules_beyond(&journal, "rule", new->rules, new->rule_count, old->rules, old->rule_count, "added");
    return (struct str_list){journal.lines, journal.count};
}
