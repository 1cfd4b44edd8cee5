// Running totals: those that a policy declares, and the counts behind "No more than N".
#include "base/duration.h"
#include "base/hex.h"
#include "base/zone.h"
#include "solver/policy/grammar/tree.h"
#include "solver/policy/index_list.h"
#include "solver/policy/load/sections.h"

enum { DEFINITION_BYTES = 8 };

static const char *const window_names[] = {
    [WINDOW_DAY] = "day", [WINDOW_WEEK] = "week", [WINDOW_MONTH] = "month", [WINDOW_RUN] = "run"};

static void sort_by_name(const struct policy *policy, struct index_list list) {
    for (size_t i = 1; i < list.count; i++) {
        size_t moved = list.items[i], at = i;
        for (;
             at && str_compare(policy->variables[list.items[at - 1]].name, policy->variables[moved].name) > 0;
             at--)
            list.items[at] = list.items[at - 1];
        list.items[at] = moved;
    }
}

// The kinds are summed up without regard to their order in the file.
static void add_counted(struct buf *text, const struct policy *policy, struct index_list kinds) {
    struct digest all = {0};
    for (size_t i = 0; i < kinds.count; i++) {
        struct digest one = sha256(policy->kinds[kinds.items[i]].name);
        for (size_t at = 0; at < SHA256_SIZE; at++)
            all.bytes[at] ^= one.bytes[at];
    }
    buf_add(text, digest_str(&all));
}

static str definition_of(struct loader *loader, const struct total *total, str name) {
    const struct policy *policy = loader->policy;
    struct buf text = {0};
    buf_add_sized(&text, name);
    buf_add_sized(&text, total->summed == NO_INDEX ? STR("") : policy->variables[total->summed].name);
    if (total->summed == NO_INDEX)
        add_counted(&text, policy, total->kinds);
    buf_add_long(&text, total->per_agent + 2 * total->per_run);
    buf_add_long(&text, total->window_ms);
    buf_add_sized(&text, str_from(window_names[total->window]));
    buf_add_sized(&text, total->window <= WINDOW_MONTH ? zone_name(policy->zone) : STR(""));
    for (size_t i = 0; i < total->per_variables.count; i++)
        buf_add_sized(&text, policy->variables[total->per_variables.items[i]].name);
    struct digest hash = sha256(buf_str(&text));
    buf_free(&text);
    return hex_text(loader->arena, str_slice(digest_str(&hash), 0, DEFINITION_BYTES));
}

static bool check_owners(const struct policy *policy, const struct total *total, struct error *error) {
    for (size_t i = 0; i < total->per_variables.count; i++) {
        const struct variable *owner = &policy->variables[total->per_variables.items[i]];
        if (owner->is_list || owner->total != NO_INDEX)
            return error_set(error, "a total cannot be kept per \"%s\", which is a list or a total",
                             owner->name.ptr);
        for (size_t j = 0; j < total->kinds.count; j++)
            if (!variable_belongs_to(owner, total->kinds.items[j]))
                return error_set(
                    error, "the kind \"%s\" adds to this total, but has no variable \"%s\" to say whose",
                    policy->kinds[total->kinds.items[j]].name.ptr, owner->name.ptr);
    }
    return true;
}

static void add_total(struct loader *loader, struct total total, str name) {
    struct policy *policy = loader->policy;
    enum value_type type = total.summed == NO_INDEX ? TYPE_INTEGER : policy->variables[total.summed].type;
    total.variable = policy->variable_count;
    total.definition = definition_of(loader, &total, name);
    *ARENA_PUSH(loader->arena, policy->variables, policy->variable_count) =
        (struct variable){.name = name, .type = type, .total = policy->total_count};
    *ARENA_PUSH(loader->arena, policy->totals, policy->total_count) = total;
}

static bool can_be_summed(const struct variable *variable) {
    return value_type_is_number(variable->type) && !variable->is_list && variable->total == NO_INDEX;
}

static bool read_sum(struct loader *loader, const struct yaml *node, struct total *total) {
    str name = {0};
    if (!loader_text(loader, node, &name) ||
        !loader_resolve(loader, NAME_VARIABLE, node, name, &total->summed))
        return false;
    const struct variable *variable = &loader->policy->variables[total->summed];
    if (!can_be_summed(variable))
        return loader_fail(loader, node,
                           variable->is_list ? "\"%s\" is a list; give it \"reduce: sum\" to add it up"
                                             : "\"%s\" is not a number that an action gives",
                           name.ptr);
    for (size_t kind = 0; kind < loader->policy->kind_count; kind++)
        if (variable_belongs_to(variable, kind))
            index_list_add(loader->arena, &total->kinds, kind);
    return true;
}

static bool read_count(struct loader *loader, const struct yaml *node, struct total *total) {
    struct str_list names = {0};
    if (!loader_texts(loader, node, &names))
        return false;
    for (size_t i = 0, kind; i < names.count; i++) {
        if (!loader_resolve(loader, NAME_KIND, node, names.items[i], &kind))
            return false;
        index_list_add(loader->arena, &total->kinds, kind);
    }
    return names.count || loader_fail(loader, node, "\"count\" needs a kind");
}

static bool read_owners(struct loader *loader, const struct yaml *node, struct total *total) {
    struct str_list names = {0};
    if (!loader_texts(loader, node, &names))
        return false;
    for (size_t i = 0, variable; i < names.count; i++) {
        if (str_is(names.items[i], "agent")) {
            total->per_agent = true;
        } else if (str_is(names.items[i], "run")) {
            total->per_run = true;
        } else if (!str_is(names.items[i], "fleet")) {
            if (!loader_resolve(loader, NAME_VARIABLE, node, names.items[i], &variable))
                return false;
            index_list_add(loader->arena, &total->per_variables, variable);
        }
    }
    struct error cause;
    sort_by_name(loader->policy, total->per_variables);
    return check_owners(loader->policy, total, &cause) || loader_fail(loader, node, "%s", cause.message);
}

static bool read_total(struct loader *loader, const struct yaml *node) {
    static const char *const keys[] = {"sum", "count", "per", "window", NULL};
    const struct yaml *sum = yaml_get(node, "sum"), *count = yaml_get(node, "count");
    const struct yaml *per = yaml_get(node, "per"), *window = yaml_get(node, "window");
    if (!loader_map(loader, node, keys))
        return false;
    if (!sum == !count || !window || (!per && !str_is(window->text, "run")))
        return loader_fail(loader, node->key,
                           "a total needs either \"sum\" or \"count\", and \"per\" and \"window\"");
    int named = str_index(window->text, window_names, COUNT_OF(window_names));
    struct total total = {.summed = NO_INDEX, .window = named < 0 ? WINDOW_ROLLING : (enum window)named};
    total.per_run = total.window == WINDOW_RUN;
    if ((named < 0 && !loader_duration(loader, window, &total.window_ms)) ||
        !(sum ? read_sum(loader, sum, &total) : read_count(loader, count, &total)) ||
        !read_owners(loader, per, &total) ||
        !loader_declare(loader, NAME_VARIABLE, node->key, loader->policy->variable_count))
        return false;
    add_total(loader, total, node->key->text);
    return true;
}

// A standard total goes when the policy takes its name, or makes what it sums something else.
static bool still_stands(struct loader *loader, const struct yaml *node) {
    const struct yaml *sum = yaml_get(node, "sum");
    size_t summed = sum ? loader_find(loader, NAME_VARIABLE, sum->text) : NO_INDEX;
    return loader_find(loader, NAME_VARIABLE, node->key->text) == NO_INDEX &&
           (summed == NO_INDEX || can_be_summed(&loader->policy->variables[summed]));
}

bool totals_load(struct loader *loader) {
    for (const struct yaml *node = loader_entries(loader->own, "totals"); node; node = node->next)
        if (!read_total(loader, node))
            return false;
    for (const struct yaml *node = loader_entries(loader->standard, "totals"); node; node = node->next)
        if (still_stands(loader, node) && !read_total(loader, node))
            return false;
    return true;
}

// "ping count per agent in 1m". It does not depend on the rule's label or limit, so the count outlives both.
static str name_count(struct loader *loader, const struct total *count) {
    const struct policy *policy = loader->policy;
    struct buf name = {0};
    bool of_all = count->kinds.count == policy->kind_count && policy->kind_count > 1;
    buf_add_cstr(&name, of_all ? "action" : "");
    for (size_t i = 0; !of_all && i < count->kinds.count; i++)
        buf_printf(&name, "%s%s", i ? " and " : "", policy->kinds[count->kinds.items[i]].name.ptr);
    buf_add_cstr(&name, count->per_agent ? " count per agent" : " count");
    for (size_t i = 0; i < count->per_variables.count; i++)
        buf_printf(&name, " per %s", policy->variables[count->per_variables.items[i]].name.ptr);
    if (count->window == WINDOW_ROLLING)
        buf_printf(&name, " in %s", duration_text(loader->arena, count->window_ms).ptr);
    else
        buf_printf(&name, " this %s", window_names[count->window]);
    str text = arena_copy(loader->arena, buf_str(&name));
    buf_free(&name);
    return text;
}

bool totals_add_count(struct loader *loader, const struct total *count, size_t *variable,
                      struct error *error) {
    const struct policy *policy = loader->policy;
    sort_by_name(policy, count->per_variables);
    if (!check_owners(policy, count, error))
        return false;
    str name = name_count(loader, count);
    *variable = policy_find_variable(policy, name);
    if (*variable == NO_INDEX) {
        *variable = policy->variable_count;
        add_total(loader, *count, name);
    }
    size_t total = policy->variables[*variable].total;
    if (total != NO_INDEX && str_eq(policy->totals[total].definition, definition_of(loader, count, name)))
        return true;
    return error_set(error, "its count is called \"%s\", and so is something else; rename that", name.ptr);
}
