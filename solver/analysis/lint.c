#include "solver/analysis/linter.h"
#include "solver/analysis/sums.h"
#include "solver/policy/index_list.h"

enum { MAX_NAMED = 12 };

static bool shows(const void *context, const struct rehearsal *rehearsal) {
    const struct lint_proof *proof = context;
    const struct shown *shown = &rehearsal->example.shown[0];
    return shown->result != RESULT_NO_TRANSLATION && shown->rank >= proof->least &&
           shown->rank <= proof->most &&
           (proof->named == NO_INDEX ||
            (index_list_has(shown->rules, proof->named) && !shown->missing.count)) &&
           !index_list_has(shown->rules, proof->unnamed) &&
           (proof->missing == NO_INDEX || index_list_has(shown->missing, proof->missing));
}

enum search_result linter_example(struct linter *linter, Z3_ast formula, Z3_ast wish, struct lint_proof proof,
                                  struct example *example) {
    Z3_ast unheld = smt_not(linter->smt, linter->world->action.stances[0].at_least[RANK_HELD]);
    struct goal goal = {
        smt_and(linter->smt, linter->sensible, formula), {wish, unheld}, shows, &proof, 0, false};
    return search(linter->world, &goal, linter->arena, example);
}

struct lint_finding *linter_add(struct linter *linter, const char *code, struct example example,
                                str message) {
    struct lint_finding *finding = ARENA_PUSH(linter->arena, linter->findings, linter->count);
    *finding = (struct lint_finding){code, .message = message, .example = example};
    return finding;
}

void linter_blame(struct linter *linter, struct index_list *rules, size_t rule) {
    *ARENA_PUSH(linter->arena, rules->items, rules->count) = rule;
}

str linter_names(const struct linter *linter, struct index_list rules) {
    str names = rules.count == 1 ? STR("rule ") : STR("rules ");
    for (size_t i = 0; i < rules.count && i < MAX_NAMED; i++)
        names = ARENA_CONCAT(linter->arena, names,
                             !i                     ? STR("")
                             : i + 1 == rules.count ? STR(" and ")
                                                    : STR(", "),
                             linter->policy->rules[rules.items[i]].label);
    return rules.count > MAX_NAMED ? ARENA_CONCAT(linter->arena, names, STR(" and others")) : names;
}

size_t lint_policy(const struct policy *policy, int64_t solver_work, struct arena *arena,
                   struct lint_finding **findings) {
    struct world *world = world_new(policy, NULL, solver_work);
    struct smt *smt = &world->smt;
    const struct stance *stance = &world->action.stances[0];
    struct linter linter = {
        .world = world,
        .smt = smt,
        .policy = policy,
        .effects = stance->effects,
        .sensible = smt_and(smt, world->action.form.translated[0], smt_not(smt, stance->contradicts)),
        .passes = step_passes(world, &world->action, 0),
        .arena = arena};
    sums_learn(world);
    lint_rules(&linter);
    lint_kinds(&linter);
    lint_variables(&linter);
    world_free(world);
    *findings = linter.findings;
    return linter.count;
}
