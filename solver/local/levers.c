#include "solver/local/levers.h"

#include "solver/local/applies.h"
#include "solver/policy/index_list.h"

struct use {
    size_t count;                  // of distinct comparisons that read the variable
    const struct expr *comparison; // one of them
};

static void note_uses(struct use *uses, const struct expr *comparison, const struct expr *expr) {
    if (expr->op == EXPR_VARIABLE && uses[expr->variable].comparison != comparison)
        uses[expr->variable] = (struct use){uses[expr->variable].count + 1, comparison};
    for (size_t i = 0; i < expr->operand_count; i++)
        note_uses(uses, comparison, expr->operands[i]);
}

// Whether the agent states the value itself, and no total depends on which it is.
static bool is_changeable(const struct policy *policy, struct index_list kinds, size_t index) {
    const struct source *source = source_for(&policy->variables[index], kinds);
    if (!source || source->trusted.len || source->evidence.len || policy->variables[index].is_list)
        return false;
    for (size_t i = 0; i < policy->total_count; i++)
        if (index_list_has(policy->totals[i].per_variables, index))
            return false;
    return true;
}

static void add_listed(const struct policy *policy, const struct expr *test, struct arena *arena,
                       struct levers *levers) {
    const struct registry *registry = &policy->registries[test->registry];
    const struct variable *variable = &policy->variables[test->operands[0]->variable];
    if (!registry->entries.count)
        return;
    struct value entry = value_read(
        arena, variable->type, levers_member(arena, variable->type, registry->entries.items[0], STR("sub")));
    if (entry.state != VALUE_KNOWN || compare_test(policy, test, &entry) != TRUTH_TRUE)
        return;
    str advice = ARENA_CONCAT(arena, STR("The "), variable->name, STR(" may be any in the "), registry->name,
                              STR("."));
    *ARENA_PUSH(arena, levers->listed, levers->listed_count) = (struct listed){test, entry, advice};
}

str levers_member(struct arena *arena, enum value_type type, str entry, str name) {
    if (type != TYPE_URL && type != TYPE_EMAIL)
        return entry;
    if (str_starts_with(entry, STR("*.")))
        entry = ARENA_CONCAT(arena, name, str_slice(entry, 1, entry.len));
    return type == TYPE_EMAIL && !str_contains(entry, STR("@")) ? ARENA_CONCAT(arena, name, STR("@"), entry)
                                                                : entry;
}

static void add_counted(const struct total *total, struct arena *arena, struct index_list *counted) {
    if (total->summed != NO_INDEX)
        *ARENA_PUSH(arena, counted->items, counted->count) = total->summed;
    for (size_t i = 0; i < total->per_variables.count; i++)
        *ARENA_PUSH(arena, counted->items, counted->count) = total->per_variables.items[i];
}

struct levers levers_find(const struct policy *policy, struct index_list kinds, struct scope *scope) {
    struct levers levers = {0};
    struct arena *scratch = arena_new();
    struct use *uses = ARENA_ARRAY(scratch, struct use, policy->variable_count);
    for (size_t i = 0; i < scope->comparison_count; i++)
        note_uses(uses, scope->comparisons[i], scope->comparisons[i]);
    for (size_t i = 0; i < policy->variable_count; i++) {
        if (!uses[i].count || !is_changeable(policy, kinds, i))
            continue;
        if (value_type_is_number(policy->variables[i].type))
            *ARENA_PUSH(scope->arena, levers.numbers.items, levers.numbers.count) = i;
        else if (uses[i].count == 1 && uses[i].comparison->op == EXPR_IN_REGISTRY)
            add_listed(policy, uses[i].comparison, scope->arena, &levers);
    }
    for (size_t i = 0; i < policy->total_count; i++)
        if (total_applies(&policy->totals[i], kinds))
            add_counted(&policy->totals[i], scope->arena, &levers.counted);
    arena_free(scratch);
    return levers;
}
