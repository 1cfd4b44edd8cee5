// Rules that conflict, can never take effect, or add nothing to the others.
#include "solver/analysis/linter.h"
#include "solver/local/applies.h"
#include "solver/local/scope.h"
#include "solver/policy/index_list.h"

enum { MAX_CONFLICTS_PER_PERMIT = 3 };

static bool excluded(struct linter *linter, Z3_ast formula) {
    return world_excludes(linter->world, smt_and(linter->smt, linter->sensible, formula));
}

static void report_idle(struct linter *linter, size_t index) {
    const struct rule *rule = &linter->policy->rules[index];
    Z3_ast applies = step_is_of(linter->world, &linter->world->action, 0, rule->kinds);
    if (excluded(linter, applies)) // lint_kinds reports the kind
        return;
    struct example example;
    struct lint_proof proof = LINT_ANY;
    proof.unnamed = index;
    linter_example(linter, applies, linter->smt->yes, proof, &example);
    str message = arena_printf(
        linter->arena, "Rule %.*s never takes effect: no action whose facts are known meets its condition.",
        STR_ARG(rule->label));
    linter_blame(linter, &linter_add(linter, "never_fires", example, message)->rules, index);
}

// The effects that leave nothing for a rule of this effect to do.
static unsigned covering(enum effect effect) {
    unsigned terminal = ROLE_BIT(EFFECT_TERMINAL);
    if (effect == EFFECT_PERMIT || effect == EFFECT_TERMINAL)
        return ROLE_BIT(effect);
    return ROLE_BIT(effect) | ROLE_BIT(EFFECT_FORBID) | terminal;
}

static bool share_a_kind(const struct rule *a, const struct rule *b) {
    return !a->kinds.count || rule_applies(b, a->kinds);
}

// The first rule with one of these effects that takes effect in the model, or NO_INDEX.
static size_t rule_in_model(struct linter *linter, unsigned effects, const bool *set_aside, size_t beside) {
    const struct rule *rules = linter->policy->rules;
    for (size_t i = 0; i < linter->policy->rule_count; i++)
        if (!set_aside[i] && ROLE_BIT(rules[i].effect) & effects && share_a_kind(&rules[i], &rules[beside]) &&
            smt_model_holds(linter->smt, linter->effects[i]))
            return i;
    return NO_INDEX;
}

// Gathers rules until they cover this one. Most rules are shown to matter by the first action tried, so Z3
// never sees the whole policy at once. False when the rule is not implied.
static bool find_cover(struct linter *linter, size_t index, unsigned effects, const bool *set_aside,
                       struct index_list *cover) {
    struct smt *smt = linter->smt;
    Z3_ast uncovered =
        smt_and(smt, smt_and(smt, linter->sensible, linter->world->action.known), linter->effects[index]);
    enum smt_answer answer;
    while ((answer = smt_solve(smt, uncovered)) == SMT_YES) {
        size_t other = rule_in_model(linter, effects, set_aside, index);
        if (other == NO_INDEX)
            return false;
        linter_blame(linter, cover, other);
        uncovered = smt_and(smt, uncovered, smt_not(smt, linter->effects[other]));
    }
    return answer == SMT_NO && !linter->world->too_large;
}

static struct index_list shrink_cover(struct linter *linter, size_t index, struct index_list cover) {
    struct smt *smt = linter->smt;
    struct index_list kept = {0};
    for (size_t i = 0; i < cover.count; i++) {
        Z3_ast uncovered = linter->effects[index];
        for (size_t j = 0; j < cover.count; j++)
            if (j > i || index_list_has(kept, cover.items[j]))
                uncovered = smt_and(smt, uncovered, smt_not(smt, linter->effects[cover.items[j]]));
        if (!excluded(linter, uncovered))
            linter_blame(linter, &kept, cover.items[i]);
    }
    return kept;
}

static void report_implied(struct linter *linter, size_t index, struct index_list cover) {
    const struct rule *rule = &linter->policy->rules[index];
    struct example example;
    struct lint_proof proof = LINT_ANY;
    proof.named = rule->effect == EFFECT_PERMIT ? NO_INDEX : index;
    linter_example(linter, linter->effects[index], linter->smt->yes, proof, &example);
    str message =
        arena_printf(linter->arena, "Rule %.*s is implied by %.*s: it never takes effect on its own.",
                     STR_ARG(rule->label), STR_ARG(linter_names(linter, cover)));
    struct lint_finding *finding = linter_add(linter, "implied", example, message);
    linter_blame(linter, &finding->rules, index);
    for (size_t i = 0; i < cover.count; i++)
        linter_blame(linter, &finding->rules, cover.items[i]);
}

// Under `default: deny` a ban is the way to make an exception to a permit, unless it leaves nothing of it.
static void check_permit(struct linter *linter, size_t index, const bool *idle) {
    struct smt *smt = linter->smt;
    const struct policy *policy = linter->policy;
    unsigned bans = ROLE_BIT(EFFECT_FORBID) | ROLE_BIT(EFFECT_TERMINAL);
    struct index_list cover = {0};
    bool wholly = find_cover(linter, index, bans, idle, &cover);
    for (size_t i = 0, found = 0; i < policy->rule_count && found < MAX_CONFLICTS_PER_PERMIT; i++) {
        if (!(ROLE_BIT(policy->rules[i].effect) & bans) ||
            !share_a_kind(&policy->rules[i], &policy->rules[index]))
            continue;
        struct example example;
        struct lint_proof proof = LINT_ANY;
        proof.named = i;
        if (linter_example(linter, smt_and(smt, linter->effects[index], linter->effects[i]), smt->yes, proof,
                           &example) != SEARCH_FOUND)
            continue;
        str message = arena_printf(
            linter->arena,
            "Rule %.*s permits an action that rule %.*s forbids, and a permit overrides nothing.%s",
            STR_ARG(policy->rules[index].label), STR_ARG(policy->rules[i].label),
            wholly ? " All that it permits is forbidden." : "");
        struct lint_finding *finding = linter_add(linter, "conflict", example, message);
        finding->is_note = policy->default_deny && !wholly;
        linter_blame(linter, &finding->rules, index);
        linter_blame(linter, &finding->rules, i);
        found++;
    }
}

void lint_rules(struct linter *linter) {
    const struct policy *policy = linter->policy;
    bool *idle = ARENA_ARRAY(linter->world->arena, bool, policy->rule_count);
    bool *set_aside = ARENA_ARRAY(linter->world->arena, bool, policy->rule_count);
    struct index_list *covers = ARENA_ARRAY(linter->world->arena, struct index_list, policy->rule_count);
    // From the last rule up, so that of two which say the same, only the later is reported.
    for (size_t i = policy->rule_count; i--;) {
        set_aside[i] = true;
        set_aside[i] = find_cover(linter, i, covering(policy->rules[i].effect), set_aside, &covers[i]);
        idle[i] = set_aside[i] && !covers[i].count;
    }
    for (size_t i = 0; i < policy->rule_count; i++) {
        if (idle[i])
            report_idle(linter, i);
        else if (set_aside[i])
            report_implied(linter, i, shrink_cover(linter, i, covers[i]));
        if (!idle[i] && policy->rules[i].effect == EFFECT_PERMIT)
            check_permit(linter, i, idle);
    }
}
