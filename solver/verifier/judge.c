#include "solver/verifier/judge.h"

#include "base/map.h"
#include "solver/verifier/inquiry.h"

#include <stdlib.h>

enum { MEMO_BYTES = 8 << 20 };

struct memo {
    struct digest key;
    struct finding finding;
};

struct judge {
    struct cvc5 *cvc5;
    struct map *memos;
    struct arena *memo_arena;
    struct buf region;
};

struct judge *judge_new(const char *program, struct error *error) {
    struct cvc5 *cvc5 = cvc5_new(program, error);
    if (!cvc5)
        return NULL;
    struct judge *judge = MEMORY_NEW(struct judge);
    *judge = (struct judge){.cvc5 = cvc5, .memos = map_new(), .memo_arena = arena_new()};
    return judge;
}

void judge_free(struct judge *judge) {
    if (!judge)
        return;
    cvc5_free(judge->cvc5);
    map_free(judge->memos);
    arena_free(judge->memo_arena);
    buf_free(&judge->region);
    free(judge);
}

static bool add_truths(struct buf *region, const struct scene *scene, const struct expr *expr) {
    if (!expr_is_connective(expr)) {
        enum truth truth = scene_compare(scene, expr);
        buf_add_char(region, (char)truth);
        return truth != TRUTH_OPEN;
    }
    for (size_t i = 0; i < expr->operand_count; i++)
        if (!add_truths(region, scene, expr->operands[i]))
            return false;
    return true;
}

// Which rules apply and the truth of each of their comparisons. False when one has no single truth.
static bool describe_region(struct buf *region, const struct scene *scene) {
    const struct policy *policy = scene->policy;
    region->len = 0;
    buf_add_char(region, scene->approved ? 'A' : 'U');
    buf_add_long(region, (int64_t)scene->facts->kinds.count);
    for (size_t i = 0; i < scene->facts->kinds.count; i++)
        buf_add_long(region, (int64_t)scene->facts->kinds.items[i]);
    for (size_t i = 0; i < policy->assumption_count; i++)
        if (scene_has_assumption(scene, &policy->assumptions[i]) &&
            !add_truths(region, scene, policy->assumptions[i].condition))
            return false;
    for (size_t i = 0; i < policy->rule_count; i++)
        if (scene_has_rule(scene, &policy->rules[i]) &&
            !add_truths(region, scene, policy->rules[i].condition))
            return false;
    return true;
}

static struct index_list copy_list(struct arena *arena, struct index_list list) {
    size_t *items = list.count ? ARENA_ARRAY(arena, size_t, list.count) : NULL;
    return (struct index_list){items ? memcpy(items, list.items, list.count * sizeof *items) : NULL,
                               list.count};
}

static void remember(struct judge *judge, const struct digest *key, const struct finding *finding) {
    if (arena_used_bytes(judge->memo_arena) > MEMO_BYTES) {
        map_clear(judge->memos);
        arena_reset(judge->memo_arena);
    }
    struct memo *memo = ARENA_NEW(judge->memo_arena, struct memo);
    *memo = (struct memo){*key, {finding->result, copy_list(judge->memo_arena, finding->rules)}};
    map_put(judge->memos, digest_str(&memo->key), memo);
}

// The first facts of a region go to cvc5 as they are. Facts with no region are remembered by their problem.
static bool find(struct judge *judge, const struct scene *scene, struct arena *arena, struct finding *finding,
                 bool *cached, struct error *error) {
    struct problem problem;
    bool has_region = describe_region(&judge->region, scene);
    if (!has_region && !problem_write(scene, true, arena, &problem, error))
        return false;
    str parts[] = {digest_str(&scene->policy->hash), has_region ? buf_str(&judge->region) : problem.text};
    struct digest key = sha256_parts(parts, COUNT_OF(parts));
    const struct memo *memo = map_get(judge->memos, digest_str(&key));
    *cached = memo != NULL;
    if (memo) {
        *finding = (struct finding){memo->finding.result, copy_list(arena, memo->finding.rules)};
        return true;
    }
    if ((has_region && !problem_write(scene, false, arena, &problem, error)) ||
        !inquire(judge->cvc5, &problem, arena, finding, error))
        return false;
    remember(judge, &key, finding);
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
    struct scene scene = {policy, facts, approved, NULL};
    struct finding finding;
    struct error error;
    *judgement = (struct judgement){.result = RESULT_ERROR};
    if (!find(judge, &scene, arena, &finding, &judgement->cached, &error)) {
        judgement->trouble = arena_copy(arena, str_from(error.message));
        return;
    }
    judgement->result = finding.result;
    judgement->rules = finding.rules;
    if (finding.result == RESULT_SATISFIABLE || (finding.result == RESULT_IMPOSSIBLE && finding.rules.count))
        judgement->missing = find_missing(&scene, finding.rules, arena);
}
