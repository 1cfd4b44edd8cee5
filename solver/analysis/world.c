#include "solver/analysis/world.h"

#include "solver/local/levers.h"

#include <stdlib.h>

enum { SPELLED_OUT_ENTRIES = 64 };

struct inclusion {
    const struct registry *inner, *outer;
    enum value_type type;
    bool holds;
};

static bool registry_includes(const struct registry *outer, const struct registry *inner,
                              enum value_type type) {
    struct arena *scratch = arena_new();
    bool holds = true;
    for (size_t i = 0; holds && i < inner->entries.count; i++) {
        // Only a wildcard covers a name that nobody would list.
        str member = levers_member(scratch, type, inner->entries.items[i], STR("x7q0-any-name-4k9z"));
        struct value value = value_read(scratch, type, member);
        holds = value.state == VALUE_KNOWN && registry_has(outer, type, &value);
        arena_reset(scratch);
    }
    arena_free(scratch);
    return holds;
}

static bool registry_implies(void *context, const struct text_test *first, const struct text_test *second) {
    struct world *world = context;
    struct inclusion wanted = {&first->policy->registries[first->expr->registry],
                               &second->policy->registries[second->expr->registry], text_test_type(first),
                               false};
    if (wanted.type != text_test_type(second))
        return false;
    for (size_t i = 0; i < world->inclusion_count; i++) {
        const struct inclusion *known = &world->inclusions[i];
        if (known->inner == wanted.inner && known->outer == wanted.outer && known->type == wanted.type)
            return known->holds;
    }
    wanted.holds = registry_includes(wanted.outer, wanted.inner, wanted.type);
    *ARENA_PUSH(world->arena, world->inclusions, world->inclusion_count) = wanted;
    return wanted.holds;
}

static bool is_never_negative(const struct variable *variable) {
    for (size_t i = 0; i < variable->source_count; i++)
        if (variable->sources[i].reduce == REDUCE_NONE)
            return false;
    return value_type_is_number(variable->type) && (variable->total != NO_INDEX || variable->source_count);
}

static void constrain_scalar(struct world *world, const struct variable *variable, Z3_ast value,
                             Z3_ast *known) {
    struct smt *smt = &world->smt;
    Z3_ast listed = smt_bool(smt, variable->type != TYPE_ENUM);
    for (size_t i = 0; variable->type == TYPE_ENUM && i < variable->values.count; i++)
        listed = smt_or(smt, listed,
                        smt_equal(smt, value, texts_literal(&world->texts, variable->values.items[i])));
    if (variable->total != NO_INDEX)
        smt_assert(smt, smt_at_most(smt, smt_int(smt, 0), value));
    else if (is_never_negative(variable))
        listed = smt_at_most(smt, smt_int(smt, 0), value);
    *known = smt_and(smt, *known, listed);
}

const struct term *world_term(struct world *world, size_t cell, Z3_ast *known) {
    static const struct value anything = {.state = VALUE_UNREADABLE};
    struct smt *smt = &world->smt;
    const struct variable *variable = world->cells.items[cell].variable;
    struct term *term = ARENA_NEW(world->arena, struct term);
    *term = term_make(&world->texts, variable, &anything, world->cells.items[cell].list_items);
    if (variable->optional)
        term->absent = smt_and(smt, smt_fresh(smt, smt->bools), smt_not(smt, term->present));
    *known = smt_and(smt, *known, smt_or(smt, term->present, term->absent));
    if (term->value)
        constrain_scalar(world, variable, term->value, known);
    for (size_t i = 0; i < term->item_count; i++)
        constrain_scalar(world, variable, term->items[i].value, known);
    return term;
}

Z3_ast step_is_of(struct world *world, const struct step *step, size_t side, struct index_list kinds) {
    Z3_ast any = smt_bool(&world->smt, !kinds.count);
    for (size_t i = 0; i < kinds.count; i++)
        any = smt_or(&world->smt, any, step->form.kinds[side][kinds.items[i]]);
    return any;
}

static Z3_ast encoded(struct world *world, Z3_ast formula) {
    world->too_large |= !formula;
    return formula ? formula : smt_fresh(&world->smt, world->smt.bools);
}

Z3_ast step_effect(struct world *world, const struct step *step, size_t side, const struct rule *rule) {
    Z3_ast holds = encoded(world, encode_rule(&step->stances[side].encoding, rule));
    return smt_and(&world->smt, step_is_of(world, step, side, rule->kinds), holds);
}

// As assumption_applies has it.
static Z3_ast assumption_fails(struct world *world, const struct step *step, size_t side,
                               const struct rule *rule) {
    struct smt *smt = &world->smt;
    Z3_ast fails = encoded(world, encode_assumption_fails(&step->stances[side].encoding, rule));
    for (size_t i = 0; i < rule->variables.count; i++) {
        const struct variable *variable = &world->policies[side]->variables[rule->variables.items[i]];
        Z3_ast belongs = smt_bool(smt, variable->total != NO_INDEX);
        for (size_t j = 0; j < variable->source_count; j++) {
            size_t kind = variable->sources[j].kind;
            belongs = smt_or(smt, belongs, kind == EVERY_KIND ? smt->yes : step->form.kinds[side][kind]);
        }
        fails = smt_and(smt, fails, belongs);
    }
    return smt_and(smt, fails, step_is_of(world, step, side, rule->kinds));
}

static void make_stance(struct world *world, struct step *step, size_t side) {
    struct smt *smt = &world->smt;
    const struct policy *policy = world->policies[side];
    struct stance *stance = &step->stances[side];
    *stance = (struct stance){.encoding = {&world->texts, policy, NULL}, .contradicts = smt->no};
    stance->encoding.terms = ARENA_ARRAY(world->arena, const struct term *, policy->variable_count);
    stance->effects = ARENA_ARRAY(world->arena, Z3_ast, policy->rule_count);
    for (size_t i = 0; i < policy->variable_count; i++)
        stance->encoding.terms[i] = step->terms[world->cells.of[side][i]];
    for (size_t i = 0; i < policy->assumption_count; i++)
        stance->contradicts =
            smt_or(smt, stance->contradicts, assumption_fails(world, step, side, &policy->assumptions[i]));
    struct smt_choices choices[EFFECT_PERMIT + 1] = {0};
    for (size_t i = 0; i < policy->rule_count; i++) {
        stance->effects[i] = step_effect(world, step, side, &policy->rules[i]);
        smt_add_choice(smt, &choices[policy->rules[i].effect], stance->effects[i]);
    }
    Z3_ast any[COUNT_OF(choices)];
    for (size_t i = 0; i < COUNT_OF(choices); i++)
        any[i] = smt_any(smt, choices[i]);
    Z3_ast admitted =
        smt_and(smt, step->form.translated[side], policy->default_deny ? any[EFFECT_PERMIT] : smt->yes);
    Z3_ast *at_least = stance->at_least;
    at_least[RANK_TERMINAL] = smt_and(smt, step->form.translated[side], any[EFFECT_TERMINAL]);
    at_least[RANK_BLOCKED] =
        smt_or(smt, smt_or(smt, any[EFFECT_TERMINAL], any[EFFECT_FORBID]), smt_not(smt, admitted));
    at_least[RANK_HELD] = smt_or(smt, at_least[RANK_BLOCKED], any[EFFECT_APPROVAL]);
    at_least[RANK_WARNED] = smt_or(smt, at_least[RANK_HELD], any[EFFECT_WARN]);
    at_least[RANK_ALLOWED] = smt->yes;
}

static struct step copy_step(struct world *world, const struct step *step) {
    struct step copy = *step;
    copy.terms = ARENA_ARRAY(world->arena, const struct term *, world->cells.count);
    for (size_t i = 0; step->terms && i < world->cells.count; i++)
        copy.terms[i] = step->terms[i];
    return copy;
}

struct step world_step(struct world *world, const struct step *like) {
    struct step step = copy_step(world, like ? like : &(struct step){.known = world->smt.yes});
    if (!like)
        step.form = form_make(&world->smt, &world->forms, world->policies, world->side_count);
    for (size_t i = 0; i < world->cells.count; i++) {
        const struct cell *cell = &world->cells.items[i];
        if (cell->variable->total != NO_INDEX || (cell->used && !like))
            step.terms[i] = world_term(world, i, &step.known);
    }
    for (size_t side = 0; side < world->side_count; side++)
        make_stance(world, &step, side);
    return step;
}

struct step world_step_with(struct world *world, const struct step *step, size_t cell,
                            const struct term *term) {
    struct step changed = copy_step(world, step);
    changed.terms[cell] = term;
    for (size_t side = 0; side < world->side_count; side++)
        make_stance(world, &changed, side);
    return changed;
}

Z3_ast step_at_least(struct world *world, const struct step *step, size_t side, enum rank rank) {
    const struct stance *stance = &step->stances[side];
    if (rank == RANK_TERMINAL)
        return smt_and(&world->smt, stance->at_least[rank], smt_not(&world->smt, stance->contradicts));
    return smt_or(&world->smt, stance->at_least[rank], stance->contradicts);
}

Z3_ast step_passes(struct world *world, const struct step *step, size_t side) {
    return smt_not(&world->smt, step_at_least(world, step, side, RANK_BLOCKED));
}

bool world_excludes(struct world *world, Z3_ast formula) {
    return !world->too_large &&
           smt_check(&world->smt, smt_and(&world->smt, world->action.known, formula)) == SMT_NO;
}

struct world *world_new(const struct policy *first, const struct policy *second, int64_t solver_work) {
    struct world *world = MEMORY_NEW(struct world);
    *world = (struct world){
        .smt = {.work = solver_work}, .policies = {first, second}, .side_count = second ? 2 : 1};
    smt_begin(&world->smt);
    world->arena = world->smt.arena;
    world->texts = (struct texts){.smt = &world->smt,
                                  .registry_implies = registry_implies,
                                  .context = world,
                                  .spelled_out = SPELLED_OUT_ENTRIES};
    world->cells = cells_make(world->policies, world->side_count, world->arena);
    world->forms = forms_make(world->policies, world->side_count, world->arena);
    for (size_t side = 0; side < world->side_count; side++) {
        world->extractors[side] = extractor_new(world->policies[side]);
        world->locals[side] = local_new(world->policies[side], solver_work);
    }
    world->action = world_step(world, NULL);
    return world;
}

void world_free(struct world *world) {
    for (size_t side = 0; side < world->side_count; side++) {
        extractor_free(world->extractors[side]);
        local_free(world->locals[side]);
    }
    smt_free(&world->smt);
    free(world);
}
