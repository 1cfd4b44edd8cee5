#include "reconcile/engine/checker.h"

struct checkers {
    struct arena *arena;
    struct policy_set *policies;
    int64_t solver_work;
    size_t references;
    struct checker *each; // set up on first use
};

struct checkers *checkers_new(struct policy_set *policies, int64_t solver_work) {
    struct arena *arena = arena_new();
    struct checkers *checkers = ARENA_NEW(arena, struct checkers);
    *checkers = (struct checkers){arena, policy_set_retain(policies), solver_work, 1,
                                  ARENA_ARRAY(arena, struct checker, policy_set_count(policies))};
    return checkers;
}

struct checkers *checkers_retain(struct checkers *checkers) {
    checkers->references++;
    return checkers;
}

void checkers_release(struct checkers *checkers) {
    if (!checkers || --checkers->references)
        return;
    for (size_t i = 0; i < policy_set_count(checkers->policies); i++) {
        if (!checkers->each[i].policy)
            continue;
        extractor_free(checkers->each[i].extractor);
        local_free(checkers->each[i].local);
    }
    policy_set_release(checkers->policies);
    arena_free(checkers->arena);
}

static bool variable_is_evidence(const struct variable *variable) {
    for (size_t i = 0; i < variable->source_count; i++)
        if (variable->sources[i].evidence.len)
            return true;
    return false;
}

bool variable_is_trusted(const struct variable *variable) {
    for (size_t i = 0; i < variable->source_count; i++)
        if (variable->sources[i].trusted.len)
            return true;
    return false;
}

static void set_up(struct checker *checker, const struct policy *policy, const struct checkers *checkers) {
    checker->policy = policy;
    checker->extractor = extractor_new(policy);
    checker->local = local_new(policy, checkers->solver_work);
    checker->totals_by_kind = totals_by_kind(checkers->arena, policy);
    for (size_t i = 0; i < policy->variable_count; i++)
        if (variable_is_evidence(&policy->variables[i]))
            *ARENA_PUSH(checkers->arena, checker->evidence.items, checker->evidence.count) = i;
    for (size_t i = 0; i < policy->rule_count; i++)
        checker->may_hold |= policy->rules[i].effect == EFFECT_APPROVAL;
}

struct checker *checkers_choose(struct checkers *checkers, const struct action *action, struct error *error) {
    size_t index;
    if (!policy_set_choose(checkers->policies, action->agent, action->policy, &index, error))
        return NULL;
    struct checker *checker = &checkers->each[index];
    if (!checker->policy)
        set_up(checker, policy_set_at(checkers->policies, index), checkers);
    return checker;
}
