#include "consumer/policy_test/coverage.h"

#include "solver/local/local.h"

#include <stdlib.h>

// A decision does not name the permits that held, and it names rules that only may be broken. So the facts
// are judged again, by a policy in which every rule warns: a warning is given only when it surely holds.
struct coverage {
    struct policy warning;
    struct extractor *extractor;
    struct local *local;
    bool *exercised;
    struct arena *scratch;
};

struct coverage *coverage_new(const struct policy *policy, int64_t solver_work) {
    struct coverage *coverage = MEMORY_NEW(struct coverage);
    coverage->warning = *policy;
    coverage->warning.default_deny = false;
    coverage->warning.rules = memory_zalloc(policy->rule_count + 1, sizeof *policy->rules);
    for (size_t i = 0; i < policy->rule_count; i++) {
        coverage->warning.rules[i] = policy->rules[i];
        coverage->warning.rules[i].effect = EFFECT_WARN;
    }
    coverage->extractor = extractor_new(policy);
    coverage->local = local_new(&coverage->warning, solver_work);
    coverage->exercised = memory_zalloc(policy->rule_count + 1, sizeof(bool));
    coverage->scratch = arena_new();
    return coverage;
}

void coverage_free(struct coverage *coverage) {
    local_free(coverage->local);
    extractor_free(coverage->extractor);
    arena_free(coverage->scratch);
    free(coverage->warning.rules);
    free(coverage->exercised);
    free(coverage);
}

void coverage_note(struct coverage *coverage, const struct decision *decision) {
    const struct policy *policy = &coverage->warning;
    struct facts facts;
    struct verdict verdict;
    if (!decision->action || decision->result == RESULT_ERROR ||
        !digest_eq(&decision->policy_hash, &policy->hash))
        return;
    arena_reset(coverage->scratch);
    extract(coverage->extractor, decision->action, decision->trusted, decision->time_ms, coverage->scratch,
            &facts);
    if (facts.refused)
        return;
    for (size_t i = 0; i < decision->fact_count; i++) {
        const struct fact *fact = &decision->facts[i];
        size_t variable = policy_find_variable(policy, fact->name);
        if (variable != NO_INDEX && fact->form != FACT_LIST &&
            (fact->source == FACT_FROM_LEDGER || fact->source == FACT_FROM_LLM))
            facts.values[variable] =
                value_read(coverage->scratch, policy->variables[variable].type, fact->text);
    }
    local_check(coverage->local, &facts, false, coverage->scratch, &verdict);
    for (size_t i = 0; verdict.result == RESULT_SAT && i < verdict.rules.count; i++)
        coverage->exercised[verdict.rules.items[i]] = true;
}

bool coverage_has(const struct coverage *coverage, size_t rule) {
    return coverage->exercised[rule];
}
