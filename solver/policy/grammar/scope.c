// Which variables a rule reads, and so which kinds it applies to.
#include "solver/policy/grammar/grammar.h"
#include "solver/policy/grammar/tree.h"
#include "solver/policy/grammar/url_literal.h"
#include "solver/policy/index_list.h"

// A tree may share nodes, so its size is counted as it is walked.
static bool gather(struct arena *arena, const struct expr *expr, size_t depth, size_t *nodes,
                   struct index_list *variables) {
    if (depth > RULE_MAX_DEPTH || ++*nodes > RULE_MAX_NODES)
        return false;
    if (expr->op == EXPR_VARIABLE)
        index_list_add(arena, variables, expr->variable);
    for (size_t i = 0; i < expr->operand_count; i++)
        if (!gather(arena, expr->operands[i], depth + 1, nodes, variables))
            return false;
    return true;
}

// A total can be read in an action of any kind that has the variables by which it is kept.
static const struct variable *stranger_to(const struct policy *policy, struct index_list variables,
                                          size_t kind) {
    for (size_t i = 0; i < variables.count; i++) {
        const struct variable *variable = &policy->variables[variables.items[i]];
        if (variable->total != NO_INDEX)
            variable = stranger_to(policy, policy->totals[variable->total].per_variables, kind);
        if (variable && !variable_belongs_to(variable, kind))
            return variable;
    }
    return NULL;
}

static bool share_a_tool(const struct kind *a, const struct kind *b) {
    for (size_t i = 0; i < a->tools.count; i++)
        for (size_t j = 0; j < b->tools.count; j++)
            if (str_glob(a->tools.items[i], b->tools.items[j]) ||
                str_glob(b->tools.items[j], a->tools.items[i]))
                return true;
    return false;
}

// A tool call that is of two kinds has the variables of both.
static bool can_borrow(const struct policy *policy, struct index_list variables, size_t kind) {
    for (size_t i = 0; i < variables.count; i++) {
        struct index_list one = {&variables.items[i], 1};
        bool found = !stranger_to(policy, one, kind);
        for (size_t other = 0; !found && other < policy->kind_count; other++)
            found =
                !stranger_to(policy, one, other) && share_a_tool(&policy->kinds[kind], &policy->kinds[other]);
        if (!found)
            return false;
    }
    return true;
}

bool grammar_scope(const struct grammar *grammar, struct rule *rule, struct error *error) {
    const struct policy *policy = grammar->policy;
    size_t nodes = 0;
    rule->variables = (struct index_list){0};
    if (!gather(grammar->arena, rule->condition, 0, &nodes, &rule->variables))
        return error_set(error, "this is over the limit of %d operations, %d of them one within another",
                         RULE_MAX_NODES, RULE_MAX_DEPTH);
    rule->condition =
        url_literal_close_starts(grammar->arena, policy, rule->condition, rule->effect == EFFECT_PERMIT);
    for (size_t i = 0; i < rule->kinds.count; i++) {
        const struct variable *stranger = stranger_to(policy, rule->variables, rule->kinds.items[i]);
        if (stranger && !can_borrow(policy, rule->variables, rule->kinds.items[i]))
            return error_set(error,
                             "the kind \"%.*s\" has no variable \"%.*s\", so it would always be unknown",
                             STR_ARG(policy->kinds[rule->kinds.items[i]].name), STR_ARG(stranger->name));
    }
    const struct variable *particular = stranger_to(policy, rule->variables, EVERY_KIND);
    if (rule->kinds.count || !particular)
        return true;
    for (size_t kind = 0; kind < policy->kind_count; kind++)
        if (variable_belongs_to(particular, kind) && !stranger_to(policy, rule->variables, kind))
            index_list_add(grammar->arena, &rule->kinds, kind);
    if (rule->kinds.count)
        return true;
    return error_set(error, "no kind of action has both \"%.*s\" and \"%.*s\"", STR_ARG(particular->name),
                     STR_ARG(stranger_to(policy, rule->variables, particular->sources[0].kind)->name));
}
