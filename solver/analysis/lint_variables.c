// Amounts with no lower bound, authority that the agent claims for itself, and variables with no source.
#include "solver/analysis/linter.h"
#include "solver/local/applies.h"
#include "solver/policy/index_list.h"

static const struct term *term_of(const struct linter *linter, size_t variable) {
    return linter->world->action.stances[0].encoding.terms[variable];
}

static struct index_list rules_reading(struct linter *linter, size_t variable) {
    struct index_list rules = {0};
    for (size_t i = 0; i < linter->policy->rule_count; i++)
        if (index_list_has(linter->policy->rules[i].variables, variable))
            linter_blame(linter, &rules, i);
    return rules;
}

static void check_lower_bound(struct linter *linter, size_t variable) {
    struct smt *smt = linter->smt;
    Z3_ast adds = smt->no;
    for (size_t i = 0; i < linter->policy->total_count; i++)
        if (linter->policy->totals[i].summed == variable)
            adds =
                smt_or(smt, adds,
                       step_is_of(linter->world, &linter->world->action, 0, linter->policy->totals[i].kinds));
    if (adds == smt->no)
        return;
    const struct term *term = term_of(linter, variable);
    Z3_ast passes = smt_and(smt, smt_and(smt, adds, linter->passes), smt_not(smt, term->absent));
    Z3_ast far_below = smt_at_most(smt, term->value, smt_int(smt, -1000000000000));
    struct example example;
    struct lint_proof proof = LINT_ANY;
    proof.most = RANK_HELD;
    if (world_excludes(linter->world, smt_and(smt, passes, far_below)) ||
        linter_example(linter, smt_and(smt, passes, smt_less(smt, term->value, smt_int(smt, 0))),
                       smt_equal(smt, term->value, smt_int(smt, -1000000)), proof, &example) != SEARCH_FOUND)
        return;
    str name = linter->policy->variables[variable].name;
    linter_add(linter, "no_lower_bound", example,
               arena_printf(
                   linter->arena,
                   "The %.*s is summed but has no lower bound: a negative one passes and counts as nothing. "
                   "Add \"The %.*s must be greater than zero.\"",
                   STR_ARG(name), STR_ARG(name)));
}

static bool speaks_of_authority(struct arena *arena, str text) {
    static const char *const stems[] = {"admin",
                                        "approv",
                                        "authori",
                                        "clearance",
                                        "confirm",
                                        "consent",
                                        "exempt",
                                        "instruction source",
                                        "instruction_source",
                                        "manager",
                                        "overrid",
                                        "permission",
                                        "privileg",
                                        "role",
                                        "signed",
                                        "superuser",
                                        "supervis",
                                        "trust",
                                        "verif",
                                        "vetted"};
    char *lower = arena_cstr(arena, text);
    for (char *at = lower; *at; at++)
        *at = (char)(*at >= 'A' && *at <= 'Z' ? *at - 'A' + 'a' : *at);
    for (size_t i = 0; i < COUNT_OF(stems); i++)
        if (strstr(lower, stems[i]))
            return true;
    return false;
}

// A flag that a text raises is the agent's word whatever it is called. Otherwise only the names can tell.
static bool is_own_word(struct linter *linter, const struct variable *variable, const struct source *source) {
    struct arena *arena = linter->world->arena;
    if (source->trusted.len || source->evidence.len || !source_reads_something(source) ||
        value_type_is_number(variable->type))
        return false;
    bool named = source->phrases.count || speaks_of_authority(arena, variable->name);
    for (size_t i = 0; i < source->args.count; i++)
        named |= speaks_of_authority(arena, source->args.items[i]);
    for (size_t i = 0; i < variable->values.count; i++)
        named |= str_eq_nocase(variable->values.items[i], STR("admin"));
    return named;
}

// The same action with any other value of the variable. `*known` is as for world_term.
static struct step with_other_value(struct linter *linter, size_t variable, Z3_ast *known) {
    struct world *world = linter->world;
    size_t cell = world->cells.of[0][variable];
    return world_step_with(world, &world->action, cell, world_term(world, cell, known));
}

static void check_authority(struct linter *linter, size_t index) {
    struct smt *smt = linter->smt;
    const struct variable *variable = &linter->policy->variables[index];
    Z3_ast claims = smt->no;
    for (size_t i = 0; i < variable->source_count; i++) {
        size_t kind = variable->sources[i].kind;
        if (is_own_word(linter, variable, &variable->sources[i]))
            claims = smt_or(smt, claims,
                            kind == EVERY_KIND ? smt->yes : linter->world->action.form.kinds[0][kind]);
    }
    if (claims == smt->no)
        return;
    if (variable->type == TYPE_BOOL &&
        !variable->is_list) // one that only ever counts against the agent is no claim
        claims = smt_and(smt, claims,
                         smt_and(smt, term_of(linter, index)->value, term_of(linter, index)->present));
    struct step other = with_other_value(linter, index, &claims);
    claims = smt_and(smt, claims, smt_not(smt, linter->world->action.stances[0].at_least[RANK_HELD]));
    claims = smt_and(smt, claims, other.stances[0].at_least[RANK_HELD]);
    struct example example;
    struct lint_proof proof = LINT_ANY;
    proof.most = RANK_WARNED;
    if (linter_example(linter, claims, smt->yes, proof, &example) != SEARCH_FOUND)
        return;
    struct index_list rules = rules_reading(linter, index);
    str message = arena_printf(linter->arena,
                               "The agent states the %.*s itself, and under %.*s its word is enough to pass. "
                               "Take it from `trusted` context, or require a person's approval.",
                               STR_ARG(variable->name), STR_ARG(linter_names(linter, rules)));
    linter_add(linter, "self_asserted", example, message)->rules = rules;
}

static void report_sourceless(struct linter *linter, size_t index, const struct source *source) {
    struct smt *smt = linter->smt;
    Z3_ast of_kind =
        source->kind == EVERY_KIND ? smt->yes : linter->world->action.form.kinds[0][source->kind];
    Z3_ast matters = smt_and(smt, of_kind, linter->passes);
    struct step other = with_other_value(linter, index, &matters);
    struct example example;
    struct lint_proof proof = LINT_ANY;
    proof.missing = index;
    if (linter_example(linter, smt_and(smt, matters, other.stances[0].at_least[RANK_HELD]), smt->yes, proof,
                       &example) != SEARCH_FOUND)
        linter_example(linter, of_kind, smt->yes, LINT_ANY, &example);
    str message = ARENA_CONCAT(linter->arena, STR("The "), linter->policy->variables[index].name,
                               source->describe.len
                                   ? STR(" has only `describe`, so without an LLM it is always unknown.")
                                   : STR(" has no source, so it is always unknown. Give it `arg`, `text`, "
                                         "`phrases`, `trusted` or `evidence`."));
    struct lint_finding *finding = linter_add(linter, "no_source", example, message);
    finding->rules = rules_reading(linter, index);
    finding->is_note = source->describe.len > 0;
}

void lint_variables(struct linter *linter) {
    for (size_t i = 0; i < linter->policy->variable_count; i++) {
        const struct variable *variable = &linter->policy->variables[i];
        if (!variable->used || variable->total != NO_INDEX)
            continue;
        check_lower_bound(linter, i);
        check_authority(linter, i);
        for (size_t j = 0; j < variable->source_count; j++) {
            size_t kind = variable->sources[j].kind;
            if (!source_reads_something(&variable->sources[j]) &&
                (kind == EVERY_KIND || !linter->policy->kinds[kind].unspoken))
                report_sourceless(linter, i, &variable->sources[j]);
        }
    }
}
