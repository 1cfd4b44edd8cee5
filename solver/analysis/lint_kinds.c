// Kinds of action that nothing can pass.
#include "solver/analysis/linter.h"
#include "solver/local/applies.h"

static bool is_ban(const struct rule *rule) {
    return rule->effect == EFFECT_FORBID || rule->effect == EFFECT_TERMINAL;
}

// Whether an action could pass if only these bans, less the one at `skipped`, were in force.
static bool leaves_room(struct linter *linter, Z3_ast admitted, struct index_list bans, size_t skipped) {
    for (size_t i = 0; i < bans.count; i++)
        if (i != skipped)
            admitted = smt_and(linter->smt, admitted, smt_not(linter->smt, linter->effects[bans.items[i]]));
    return !world_excludes(linter->world, admitted);
}

// The fewest bans that between them block every action of the kind.
static struct index_list find_culprits(struct linter *linter, size_t kind, Z3_ast admitted) {
    struct index_list bans = {0};
    for (size_t i = 0; i < linter->policy->rule_count; i++)
        if (is_ban(&linter->policy->rules[i]) &&
            rule_applies(&linter->policy->rules[i], (struct index_list){&kind, 1}))
            linter_blame(linter, &bans, i);
    for (size_t i = bans.count; i--;) {
        if (leaves_room(linter, admitted, bans, i))
            continue;
        memmove(&bans.items[i], &bans.items[i + 1], (--bans.count - i) * sizeof *bans.items);
    }
    return bans;
}

static void report_blocked(struct linter *linter, size_t kind, Z3_ast of_kind) {
    struct smt *smt = linter->smt;
    const struct policy *policy = linter->policy;
    Z3_ast permitted = smt_bool(smt, !policy->default_deny),
           sensible = smt_and(smt, of_kind, linter->sensible);
    for (size_t i = 0; i < policy->rule_count; i++)
        if (policy->rules[i].effect == EFFECT_PERMIT)
            permitted = smt_or(smt, permitted, linter->effects[i]);
    struct index_list culprits = find_culprits(linter, kind, smt_and(smt, sensible, permitted));
    str cause = STR("no rule permits it");
    if (culprits.count)
        cause = ARENA_CONCAT(linter->arena, STR("each is blocked by "), linter_names(linter, culprits));
    else if (world_excludes(linter->world, sensible))
        cause = STR("the assumptions contradict each other");
    struct example example;
    struct lint_proof proof = LINT_ANY;
    proof.least = RANK_BLOCKED;
    linter_example(linter, of_kind, permitted, proof, &example);
    str message = arena_printf(linter->arena, "No action of the kind '%.*s' can pass: %.*s.",
                               STR_ARG(policy->kinds[kind].name), STR_ARG(cause));
    struct lint_finding *finding = linter_add(linter, "nothing_passes", example, message);
    finding->rules = culprits;
    finding->is_note =
        culprits.count == 1 && !policy->rules[culprits.items[0]].variables.count; // an outright ban
}

void lint_kinds(struct linter *linter) {
    struct smt *smt = linter->smt;
    const struct policy *policy = linter->policy;
    const Z3_ast *kinds = linter->world->action.form.kinds[0];
    for (size_t i = 0; i < policy->kind_count; i++) {
        if (policy->kinds[i].unspoken)
            continue;
        if (!policy->kinds[i].tools.count && !policy->kinds[i].words.count) {
            linter_add(linter, "nothing_passes", (struct example){0},
                       arena_printf(linter->arena,
                                    "No action is of the kind '%.*s': it has no tools and no words.",
                                    STR_ARG(policy->kinds[i].name)));
            continue;
        }
        // A text that is also of another kind might pass on that kind's permit.
        Z3_ast alone = kinds[i];
        for (size_t j = 0; policy->default_deny && j < policy->kind_count; j++)
            alone = j == i ? alone : smt_and(smt, alone, smt_not(smt, kinds[j]));
        if (world_excludes(linter->world, alone))
            alone = kinds[i];
        if (world_excludes(linter->world, smt_and(smt, alone, linter->passes)))
            report_blocked(linter, i, alone);
    }
}
