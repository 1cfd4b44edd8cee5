#include "solver/verifier/judge.h"

#include "base/map.h"
#include "solver/policy/index_list.h"
#include "solver/verifier/inquiry.h"
#include "solver/verifier/winnow.h"

#include <stdlib.h>

enum { MEMO_BYTES = 8 << 20 };

struct memo {
    struct digest key;
    enum result result;
    struct index_list rules;
};

struct judge {
    struct cvc5 *cvc5;
    struct map *memos, *winnows; // both of what is in `memo_arena`
    struct arena *memo_arena;
    struct buf region;
};

struct judge *judge_new(const char *program, struct error *error) {
    struct cvc5 *cvc5 = cvc5_new(program, error);
    if (!cvc5)
        return NULL;
    struct judge *judge = MEMORY_NEW(struct judge);
    *judge =
        (struct judge){.cvc5 = cvc5, .memos = map_new(), .winnows = map_new(), .memo_arena = arena_new()};
    return judge;
}

void judge_free(struct judge *judge) {
    if (!judge)
        return;
    cvc5_free(judge->cvc5);
    map_free(judge->memos);
    map_free(judge->winnows);
    arena_free(judge->memo_arena);
    buf_free(&judge->region);
    free(judge);
}

static void remember(struct judge *judge, const struct digest *key, const struct finding *finding) {
    struct memo *memo = ARENA_NEW(judge->memo_arena, struct memo);
    *memo = (struct memo){*key, finding->result, index_list_copy(judge->memo_arena, finding->rules)};
    map_put(judge->memos, digest_str(&memo->key), memo);
}

static struct winnow *winnow_for(struct judge *judge, const struct policy *policy) {
    struct winnow *winnow = map_get(judge->winnows, digest_str(&policy->hash));
    if (!winnow) {
        winnow = winnow_new(judge->memo_arena, policy);
        map_put(judge->winnows, arena_copy(judge->memo_arena, digest_str(&policy->hash)), winnow);
    }
    return winnow;
}

static void forget_if_full(struct judge *judge) {
    if (arena_used_bytes(judge->memo_arena) <= MEMO_BYTES)
        return;
    map_clear(judge->memos);
    map_clear(judge->winnows);
    arena_reset(judge->memo_arena);
}

// The first facts of a region go to cvc5 as they are. Facts with no region are remembered by their problem.
static bool find(struct judge *judge, struct scene *scene, struct arena *arena, struct finding *finding,
                 bool *cached, struct error *error) {
    struct problem problem;
    struct winnow *winnow = winnow_for(judge, scene->policy);
    bool has_region = winnow_sift(winnow, scene, arena, &judge->region);
    if (!has_region && !problem_write(scene, true, arena, &problem, error))
        return false;
    str parts[] = {digest_str(&scene->policy->hash), has_region ? buf_str(&judge->region) : problem.text};
    struct digest key = sha256_parts(parts, COUNT_OF(parts));
    const struct memo *memo = map_get(judge->memos, digest_str(&key));
    *cached = memo != NULL;
    if (memo) {
        *finding = (struct finding){.result = memo->result, .rules = index_list_copy(arena, memo->rules)};
        return true;
    }
    if ((has_region && !problem_write(scene, false, arena, &problem, error)) ||
        !inquire(judge->cvc5, &problem, arena, finding, error))
        return false;
    remember(judge, &key, finding);
    winnow_learn(winnow, scene, finding->idle, &judge->region);
    return true;
}

static void mark_variables(const struct rule *rule, bool *marks) {
    for (size_t i = 0; i < rule->variables.count; i++)
        marks[rule->variables.items[i]] = true;
}

static struct index_list find_missing(const struct scene *scene, struct index_list rules,
                                      struct arena *arena) {
    const struct policy *policy = scene->policy;
    bool *read = ARENA_ARRAY(arena, bool, policy->variable_count);
    struct index_list missing = {0};
    for (size_t i = 0; i < rules.count; i++)
        mark_variables(&policy->rules[rules.items[i]], read);
    for (size_t i = 0; policy->default_deny && i < policy->rule_count; i++)
        if (policy->rules[i].effect == EFFECT_PERMIT && scene_has_rule(scene, &policy->rules[i]))
            mark_variables(&policy->rules[i], read);
    for (size_t i = 0; i < policy->variable_count; i++) {
        const struct value *value = &scene->facts->values[i];
        bool unknown = value_is_unknown(value);
        for (size_t j = 0; value->state == VALUE_KNOWN && j < value->item_count; j++)
            unknown |= value_is_unknown(&value->items[j]);
        if (read[i] && unknown)
            *ARENA_PUSH(arena, missing.items, missing.count) = i;
    }
    return missing;
}

void judge_decide(struct judge *judge, const struct policy *policy, const struct facts *facts, bool approved,
                  struct arena *arena, struct judgement *judgement) {
    struct scene scene = {.policy = policy, .facts = facts, .approved = approved};
    struct finding finding;
    struct error error;
    *judgement = (struct judgement){.result = RESULT_ERROR};
    forget_if_full(judge);
    if (!find(judge, &scene, arena, &finding, &judgement->cached, &error)) {
        judgement->trouble = arena_copy(arena, str_from(error.message));
        return;
    }
    judgement->result = finding.result;
    judgement->rules = finding.rules;
    if (finding.result == RESULT_SATISFIABLE || (finding.result == RESULT_IMPOSSIBLE && finding.rules.count))
        judgement->missing = find_missing(&scene, finding.rules, arena);
}
