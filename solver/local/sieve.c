#include "solver/local/sieve.h"

#include "base/prefetch.h"
#include "solver/local/applies.h"
#include "solver/policy/index_list.h"

#include <stdlib.h>

// Each leaf repeats the rules that are filed under nothing, so their sum is bounded. Past it, actions are
// decided on a wider scope.
enum { MIN_FILED = 4, MAX_LEAF_RULES = 100000, LEAF_OVERHEAD = 16 };
enum { SMALL_SCOPE_BYTES = 1024 };

struct branch {
    bool grown;
    struct scope *scope; // made when first needed
    size_t variable;     // that it sorts by, when it has `by_text`
    struct map *by_text;
    struct index_list rules;   // until it is grown, only those filed under its text
    struct index_list unfiled; // the rules that the variable does not guard
    struct index_list used;    // the variables that led here
    struct branch *otherwise;  // for a text that no rule names
    struct branch *next;       // of all that were grown
};

struct sieve {
    const struct policy *policy;
    struct shapes *shapes;
    struct arena *arena;
    struct index_list assumptions;
    struct branch root;
    size_t leaf_rules;
};

// A comparison of this variable with a text, without which the condition is false.
static const struct expr *find_guard(const struct policy *policy, const struct expr *expr, size_t variable) {
    for (size_t i = 0; expr->op == EXPR_AND && i < expr->operand_count; i++) {
        const struct expr *guard = find_guard(policy, expr->operands[i], variable);
        if (guard)
            return guard;
    }
    if (expr->op != EXPR_EQUAL || expr->operands[0]->op != EXPR_VARIABLE ||
        expr->operands[1]->op != EXPR_TEXT)
        return NULL;
    size_t own = expr->operands[0]->variable;
    return !policy->variables[own].is_list && variable == own ? expr : NULL;
}

// The variable that guards most rules and is not yet used, or NO_INDEX.
static size_t choose_variable(const struct sieve *sieve, struct index_list rules, struct index_list used) {
    const struct policy *policy = sieve->policy;
    size_t best = NO_INDEX, best_count = MIN_FILED - 1;
    size_t *counts = memory_zalloc(policy->variable_count + 1, sizeof *counts);
    for (size_t i = 0; i < rules.count; i++) {
        const struct rule *rule = &policy->rules[rules.items[i]];
        for (size_t j = 0; j < rule->variables.count; j++) {
            size_t variable = rule->variables.items[j];
            if (!index_list_has(used, variable) && find_guard(policy, rule->condition, variable) &&
                ++counts[variable] > best_count) {
                best = variable;
                best_count = counts[variable];
            }
        }
    }
    free(counts);
    return best;
}

static void grow(struct sieve *sieve, struct branch *branch) {
    branch->grown = true;
    sieve->leaf_rules += branch->rules.count + sieve->assumptions.count + LEAF_OVERHEAD;
    branch->variable = choose_variable(sieve, branch->rules, branch->used);
    if (branch->variable == NO_INDEX)
        return;
    branch->by_text = map_new();
    branch->otherwise = ARENA_NEW(sieve->arena, struct branch);
    for (size_t i = 0; i < branch->rules.count; i++) {
        size_t rule = branch->rules.items[i];
        const struct expr *guard =
            find_guard(sieve->policy, sieve->policy->rules[rule].condition, branch->variable);
        struct index_list *list = &branch->unfiled;
        if (guard) {
            struct branch *child = map_get(branch->by_text, guard->operands[1]->text);
            if (!child) {
                str text = arena_copy(sieve->arena, guard->operands[1]->text); // to lie beside the child
                child = ARENA_NEW(sieve->arena, struct branch);
                map_put(branch->by_text, text, child);
            }
            list = &child->rules;
        }
        *ARENA_PUSH(sieve->arena, list->items, list->count) = rule;
    }
}

static struct index_list merged(struct arena *arena, struct index_list a, struct index_list b) {
    struct index_list all = {ARENA_ARRAY(arena, size_t, a.count + b.count), a.count + b.count};
    for (size_t i = 0, j = 0; i + j < all.count;) {
        size_t *next = &all.items[i + j];
        *next = j == b.count || (i < a.count && a.items[i] < b.items[j]) ? a.items[i++] : b.items[j++];
    }
    return all;
}

static void grow_child(struct sieve *sieve, struct branch *parent, struct branch *child) {
    child->rules = merged(sieve->arena, child->rules, parent->unfiled);
    child->used = merged(sieve->arena, parent->used, (struct index_list){&parent->variable, 1});
    child->next = sieve->root.next;
    sieve->root.next = child;
    grow(sieve, child);
}

struct sieve *sieve_new(const struct policy *policy, struct index_list kinds, struct shapes *shapes) {
    struct arena *arena = arena_new();
    struct sieve *sieve = ARENA_NEW(arena, struct sieve);
    *sieve = (struct sieve){.policy = policy, .shapes = shapes, .arena = arena};
    for (size_t i = 0; i < policy->assumption_count; i++)
        if (assumption_applies(policy, &policy->assumptions[i], kinds))
            *ARENA_PUSH(arena, sieve->assumptions.items, sieve->assumptions.count) = i;
    for (size_t i = 0; i < policy->rule_count; i++)
        if (rule_applies(&policy->rules[i], kinds))
            *ARENA_PUSH(arena, sieve->root.rules.items, sieve->root.rules.count) = i;
    grow(sieve, &sieve->root);
    return sieve;
}

void sieve_free(struct sieve *sieve) {
    if (!sieve)
        return;
    for (struct branch *branch = &sieve->root; branch; branch = branch->next) {
        scope_free(branch->scope);
        map_free(branch->by_text);
    }
    arena_free(sieve->arena);
}

static struct scope *scope_of(struct sieve *sieve, struct branch *branch) {
    if (!branch->scope)
        branch->scope = scope_new(sieve->policy, sieve->assumptions, branch->rules, sieve->shapes);
    return branch->scope;
}

struct scope *sieve_whole(struct sieve *sieve) {
    return scope_of(sieve, &sieve->root);
}

struct scope *sieve_narrow(struct sieve *sieve, const struct value *values) {
    struct branch *branch = &sieve->root;
    while (branch->by_text && !value_is_unknown(&values[branch->variable])) {
        const struct value *value = &values[branch->variable];
        struct branch *child = value->state == VALUE_KNOWN ? map_get(branch->by_text, value->text) : NULL;
        child = child ? child : branch->otherwise;
        if (!child->grown && sieve->leaf_rules > MAX_LEAF_RULES)
            break;
        if (!child->grown)
            grow_child(sieve, branch, child);
        branch = child;
    }
    struct scope *scope = scope_of(sieve, branch);
    if (branch != &sieve->root)
        prefetch(scope, SMALL_SCOPE_BYTES);
    return scope;
}
