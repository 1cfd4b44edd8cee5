#include "solver/analysis/boundary.h"

#include "base/map.h"
#include "solver/analysis/search.h"
#include "solver/analysis/sums.h"
#include "solver/policy/index_list.h"

struct generator {
    struct world *world;
    const struct policy *policy;
    struct arena *arena;
    struct map *seen; // by an example's actions
    struct boundary_case *cases;
    size_t count;
    size_t rule;        // being worked on
    Z3_ast in_play;     // it applies, and the assumptions hold
    Z3_ast alone;       // nothing else holds the action back
    size_t comparisons; // of it, so far
    bool must_be_named;
};

static bool is_usable(const void *context, const struct rehearsal *rehearsal) {
    const struct generator *generator = context;
    const struct shown *shown = &rehearsal->example.shown[0];
    return !rehearsal->example.needs_approval &&
           (shown->result == RESULT_SAT || shown->result == RESULT_UNSAT) &&
           (!generator->must_be_named || index_list_has(shown->rules, generator->rule));
}

static void add_case(struct generator *generator, Z3_ast formula, Z3_ast decisive, str what) {
    struct smt *smt = &generator->world->smt;
    struct goal goal = {smt_and(smt, generator->in_play, formula),
                        {decisive, generator->alone},
                        is_usable,
                        generator,
                        0,
                        false};
    struct example example;
    if (search(generator->world, &goal, generator->arena, &example) != SEARCH_FOUND)
        return;
    void **seen =
        map_slot(generator->seen, arena_concat(generator->world->arena, example.actions, example.count));
    if (*seen)
        return;
    *seen = generator;
    str name = ARENA_CONCAT(generator->arena, STR("rule "), generator->policy->rules[generator->rule].label,
                            STR(": "), what);
    *ARENA_PUSH(generator->arena, generator->cases, generator->count) =
        (struct boundary_case){name, generator->rule, example};
}

// When the current rule would take effect with another condition.
static Z3_ast effect_of(struct generator *generator, const struct expr *condition) {
    struct rule rule = generator->policy->rules[generator->rule];
    rule.condition = condition;
    return step_effect(generator->world, &generator->world->action, 0, &rule);
}

static const struct expr *replaced(struct arena *arena, const struct expr *expr, const struct expr *old,
                                   const struct expr *new) {
    if (expr == old || !compare_is_logic(expr))
        return expr == old ? new : expr;
    struct expr *copy = ARENA_NEW(arena, struct expr);
    *copy = *expr;
    copy->operands = ARENA_ARRAY(arena, const struct expr *, expr->operand_count);
    for (size_t i = 0; i < expr->operand_count; i++)
        copy->operands[i] = replaced(arena, expr->operands[i], old, new);
    return copy;
}

// That the rule hangs on this comparison.
static Z3_ast is_decisive(struct generator *generator, const struct expr *comparison) {
    static const struct expr yes = {.op = EXPR_TRUE}, no = {.op = EXPR_FALSE};
    struct world *world = generator->world;
    const struct expr *condition = generator->policy->rules[generator->rule].condition;
    return smt_not(&world->smt,
                   smt_equal(&world->smt,
                             effect_of(generator, replaced(world->arena, condition, comparison, &yes)),
                             effect_of(generator, replaced(world->arena, condition, comparison, &no))));
}

static void add_edges(struct generator *generator, const struct expr *expr) {
    static const char *const places[] = {"just below", "at", "just above"};
    for (size_t i = 0; compare_is_logic(expr) && i < expr->operand_count; i++)
        add_edges(generator, expr->operands[i]);
    if (expr->op < EXPR_EQUAL || expr->op > EXPR_GREATER_EQUAL || expr->operands[0]->sort == SORT_BOOL ||
        expr->operands[0]->sort == SORT_TEXT)
        return;
    bool whole = expr->operands[0]->sort == SORT_INTEGER && expr->operands[1]->sort == SORT_INTEGER;
    Z3_ast decisive = is_decisive(generator, expr);
    generator->comparisons++;
    for (int side = -1; side <= 1; side++) {
        struct expr gap = {EXPR_NUMBER, SORT_REAL,
                           .number = {(__int128)side * DECIMAL_SCALE / (whole ? 1 : 100)}};
        struct expr moved = {EXPR_ADD, SORT_REAL, (const struct expr *[]){expr->operands[1], &gap},
                             .operand_count = 2};
        struct expr edge = {EXPR_EQUAL, SORT_BOOL, (const struct expr *[]){expr->operands[0], &moved},
                            .operand_count = 2};
        str what =
            generator->comparisons > 1
                ? arena_printf(generator->arena, "%s bound %zu", places[side + 1], generator->comparisons)
                : arena_printf(generator->arena, "%s the bound", places[side + 1]);
        add_case(generator, effect_of(generator, &edge), decisive, what);
    }
}

static void add_rule(struct generator *generator) {
    struct world *world = generator->world;
    struct smt *smt = &world->smt;
    const struct policy *policy = generator->policy;
    const struct rule *rule = &policy->rules[generator->rule];
    const struct stance *stance = &world->action.stances[0];
    struct smt_choices bans = {0}, leaves = {0};
    for (size_t i = 0; i < policy->rule_count; i++)
        if (i != generator->rule && policy->rules[i].effect != EFFECT_WARN)
            smt_add_choice(smt, policy->rules[i].effect == EFFECT_PERMIT ? &leaves : &bans,
                           stance->effects[i]);
    Z3_ast others = smt_any(smt, bans), permits = smt_any(smt, leaves),
           effect = stance->effects[generator->rule];
    if (policy->default_deny)
        others = smt_or(smt, others, rule->effect == EFFECT_PERMIT ? permits : smt_not(smt, permits));
    generator->alone = smt_not(smt, others);
    generator->in_play =
        smt_and(smt, smt_and(smt, world->action.form.translated[0], smt_not(smt, stance->contradicts)),
                step_is_of(world, &world->action, 0, rule->kinds));
    generator->comparisons = 0;
    generator->must_be_named = false;
    add_edges(generator, rule->condition);
    add_case(generator, smt_not(smt, effect), smt->yes, STR("does not take effect"));
    generator->must_be_named = rule->effect != EFFECT_PERMIT;
    add_case(generator, effect, smt->yes, STR("takes effect"));
}

size_t boundary_cases(const struct policy *policy, int64_t solver_work, struct arena *arena,
                      struct boundary_case **cases) {
    struct generator generator = {world_new(policy, NULL, solver_work), policy, arena, .seen = map_new()};
    sums_learn(generator.world);
    for (; generator.rule < policy->rule_count; generator.rule++)
        add_rule(&generator);
    map_free(generator.seen);
    world_free(generator.world);
    *cases = generator.cases;
    return generator.count;
}
