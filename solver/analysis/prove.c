#include "solver/analysis/prove.h"

#include "solver/analysis/history.h"
#include "solver/analysis/search.h"
#include "solver/analysis/sums.h"
#include "solver/policy/index_list.h"

struct prover {
    struct policy policy;  // as given, but it extracts the claim's variables too
    struct policy checker; // with the claim as its one rule, which forbids
    struct rule claim;     // that rule
    enum effect effect;    // that the claim asks for
    struct local *local;   // of the checker
    struct world *world;
    struct smt *smt;
    struct arena *arena;
    struct proof *proof;
};

static bool claim_is_broken(const struct prover *prover, const struct facts *facts) {
    struct verdict verdict;
    local_check(prover->local, facts, false, prover->arena, &verdict);
    return verdict.result == (prover->effect == EFFECT_PERMIT ? RESULT_SAT : RESULT_UNSAT);
}

// The least rank that the claim asks for, where its condition holds.
static enum rank rank_claimed(enum effect effect) {
    static const enum rank ranks[] = {[EFFECT_FORBID] = RANK_BLOCKED,
                                      [EFFECT_TERMINAL] = RANK_TERMINAL,
                                      [EFFECT_APPROVAL] = RANK_HELD,
                                      [EFFECT_WARN] = RANK_WARNED,
                                      [EFFECT_PERMIT] = RANK_HELD};
    return ranks[effect];
}

static bool action_breaks(const void *context, const struct rehearsal *rehearsal) {
    const struct prover *prover = context;
    bool reaches = rehearsal->example.shown[0].rank >= rank_claimed(prover->effect);
    return !rehearsal->facts[0].refused && reaches == (prover->effect == EFFECT_PERMIT) &&
           claim_is_broken(prover, &rehearsal->facts[0]);
}

static enum search_result refute(struct prover *prover, Z3_ast formula,
                                 bool (*shows)(const void *context, const struct rehearsal *rehearsal)) {
    Z3_ast unheld = smt_not(prover->smt, prover->world->action.stances[0].at_least[RANK_HELD]);
    struct goal goal = {formula, {unheld}, shows, prover, 0, false};
    return search(prover->world, &goal, prover->arena, &prover->proof->example);
}

static enum proof_status prove_of_actions(struct prover *prover) {
    struct world *world = prover->world;
    struct smt *smt = prover->smt;
    const struct step *action = &world->action;
    Z3_ast reaches = step_at_least(world, action, 0, rank_claimed(prover->effect));
    Z3_ast breaks = smt_and(smt, action->form.translated[0], smt_not(smt, action->stances[0].contradicts));
    breaks = smt_and(smt, breaks, step_effect(world, action, 0, &prover->claim));
    breaks = smt_and(smt, breaks, prover->effect == EFFECT_PERMIT ? reaches : smt_not(smt, reaches));
    enum search_result result = refute(prover, breaks, action_breaks);
    prover->proof->vacuous =
        result == SEARCH_EXCLUDED && prover->claim.variables.count &&
        world_excludes(world, smt_and(smt, step_is_of(world, action, 0, prover->claim.kinds),
                                      step_passes(world, action, 0)));
    return result == SEARCH_EXCLUDED ? PROOF_PROVED : result == SEARCH_FOUND ? PROOF_BROKEN : PROOF_UNDECIDED;
}

// That the claim fails of these values of its totals, one per variable of the claim.
static Z3_ast fails_at(struct prover *prover, const Z3_ast *values) {
    struct world *world = prover->world;
    struct encoding encoding = {
        &world->texts, &prover->policy,
        ARENA_ARRAY(world->arena, const struct term *, prover->policy.variable_count)};
    for (size_t i = 0; i < prover->claim.variables.count; i++) {
        struct term *term = ARENA_NEW(world->arena, struct term);
        *term = (struct term){.value = values[i], .absent = prover->smt->no, .present = prover->smt->yes};
        encoding.terms[prover->claim.variables.items[i]] = term;
    }
    return encode_rule(&encoding, &prover->claim);
}

static bool totals_break(const void *context, const struct rehearsal *rehearsal) {
    const struct prover *prover = context;
    struct facts facts = rehearsal->facts[0];
    if (rehearsal->example.shown[0].rank > RANK_HELD)
        return false;
    str totals = STR("");
    for (size_t i = 0; i < prover->claim.variables.count; i++) {
        const struct variable *variable = &prover->policy.variables[prover->claim.variables.items[i]];
        struct value *value = &facts.values[prover->claim.variables.items[i]];
        if (!decimal_add(value->number, rehearsal_added(&prover->policy.totals[variable->total], &facts),
                         &value->number))
            return false;
        totals = ARENA_CONCAT(prover->arena, totals, i ? STR(", ") : STR(""), variable->name, STR(" is "),
                              decimal_text(prover->arena, value->number));
    }
    bool broken = claim_is_broken(prover, &facts);
    prover->proof->totals = broken ? totals : STR("");
    return broken;
}

// The totals that the claim is checked on, around one allowed action.
struct induction {
    Z3_ast *zero, *own, *own_after; // `own` are those that the action reads and adds to
    Z3_ast *seen, *seen_after;      // anyone's: each is the action's own, or one that it leaves alone
    Z3_ast *lowered;                // `seen`, after windows have moved or refunds were made
    Z3_ast related;
};

static struct induction make_induction(struct prover *prover) {
    struct world *world = prover->world;
    struct smt *smt = prover->smt;
    size_t count = prover->claim.variables.count;
    Z3_ast *all = ARENA_ARRAY(world->arena, Z3_ast, 6 * count);
    struct induction at = {
        all, all + count, all + 2 * count, all + 3 * count, all + 4 * count, all + 5 * count, smt->yes};
    for (size_t i = 0; i < count; i++) {
        const struct total *total =
            &prover->policy.totals[prover->policy.variables[prover->claim.variables.items[i]].total];
        at.zero[i] = smt_int(smt, 0);
        at.own[i] = sums_before(&world->action, 0, total);
        at.own_after[i] = smt_add(smt, at.own[i], sums_added(world, &world->action, 0, total));
        Z3_sort sort = Z3_get_sort(smt->z3, at.own[i]);
        Z3_ast is_own = smt_fresh(smt, smt->bools), other = smt_fresh(smt, sort);
        at.seen[i] = smt_if(smt, is_own, at.own[i], other);
        at.seen_after[i] = smt_if(smt, is_own, at.own_after[i], other);
        at.lowered[i] = smt_fresh(smt, sort);
        at.related = smt_and(smt, at.related,
                             smt_and(smt, smt_at_most(smt, at.zero[i], at.lowered[i]),
                                     smt_at_most(smt, at.lowered[i], at.seen[i])));
    }
    return at;
}

static bool is_inductive(struct prover *prover, const struct induction *at, Z3_ast passes) {
    struct smt *smt = prover->smt;
    Z3_ast held = smt_and(smt, at->related, smt_not(smt, fails_at(prover, at->seen)));
    Z3_ast acts = smt_and(smt, smt_and(smt, held, passes), smt_not(smt, fails_at(prover, at->own)));
    return world_excludes(prover->world, smt_and(smt, acts, fails_at(prover, at->seen_after))) &&
           world_excludes(prover->world, smt_and(smt, held, fails_at(prover, at->lowered)));
}

static enum proof_status prove_of_totals(struct prover *prover) {
    struct world *world = prover->world;
    struct smt *smt = prover->smt;
    struct induction at = make_induction(prover);
    Z3_ast passes = step_passes(world, &world->action, 0);
    enum smt_answer fails_at_first = smt_check(smt, fails_at(prover, at.zero));
    if (fails_at_first == SMT_YES) {
        prover->proof->totals = STR("every total starts at 0");
        return PROOF_BROKEN;
    }
    // What is known of the totals already may be enough.
    if (world_excludes(world, fails_at(prover, at.own)) ||
        (fails_at_first == SMT_NO && is_inductive(prover, &at, passes)))
        return PROOF_PROVED;
    Z3_ast breaks = smt_and(smt, smt_not(smt, fails_at(prover, at.own)), fails_at(prover, at.own_after));
    return refute(prover, smt_and(smt, passes, breaks), totals_break) == SEARCH_FOUND ? PROOF_BROKEN
                                                                                      : PROOF_UNDECIDED;
}

static void prepare(struct prover *prover, bool bare) {
    struct policy *policy = &prover->policy;
    struct variable *variables = ARENA_ARRAY(prover->arena, struct variable, policy->variable_count);
    bool of_totals = bare && prover->claim.variables.count;
    for (size_t i = 0; i < policy->variable_count; i++) {
        bool claimed = index_list_has(prover->claim.variables, i);
        variables[i] = policy->variables[i];
        variables[i].used |= claimed;
        of_totals &= !claimed || variables[i].total != NO_INDEX;
    }
    policy->variables = variables;
    prover->proof->by_induction = of_totals;
    if (of_totals)
        prover->claim.kinds = (struct index_list){0};
    prover->effect = prover->claim.effect;
    prover->claim.effect = prover->effect == EFFECT_PERMIT ? EFFECT_PERMIT : EFFECT_FORBID;
    prover->checker = *policy;
    prover->checker.rules = &prover->claim;
    prover->checker.rule_count = 1;
    prover->checker.assumption_count = 0;
    prover->checker.default_deny = prover->effect == EFFECT_PERMIT;
}

struct proof prove_claim(const struct policy *policy, const struct policy_claim *claim, int64_t solver_work,
                         struct arena *arena) {
    struct proof proof = {0};
    struct prover prover = {.policy = *policy, .claim = claim->rule, .arena = arena, .proof = &proof};
    prepare(&prover, claim->is_bare);
    prover.local = local_new(&prover.checker, solver_work);
    prover.world = world_new(&prover.policy, NULL, solver_work);
    prover.smt = &prover.world->smt;
    sums_learn(prover.world);
    proof.status = proof.by_induction ? prove_of_totals(&prover) : prove_of_actions(&prover);
    world_free(prover.world);
    local_free(prover.local);
    return proof;
}
