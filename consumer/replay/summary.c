#include "consumer/replay/summary.h"

#include <stdlib.h>

const char *const flip_names[FLIP_NONE] = {"newly_allowed", "newly_blocked", "not_replayed"};

enum flip flip_of(const struct replayed *replayed) {
    if (!replayed->before)
        return FLIP_NONE;
    if (replayed->obstacle.len)
        return FLIP_NOT_REPLAYED;
    bool allowed = outcome_allows(replayed->decision->outcome);
    if (allowed == outcome_allows(replayed->before->outcome))
        return FLIP_NONE;
    return allowed ? FLIP_NEWLY_ALLOWED : FLIP_NEWLY_BLOCKED;
}

static struct rule_count *count_of(struct summary *summary, const struct decision *decision,
                                   const struct reason *reason) {
    if (!summary->arena) {
        summary->arena = arena_new();
        summary->by_rule = map_new();
    }
    summary->key.len = 0;
    buf_add_sized(&summary->key, decision->policy);
    buf_add(&summary->key, reason->rule);
    struct rule_count *count = map_get(summary->by_rule, buf_str(&summary->key));
    if (!count) {
        count = *ARENA_PUSH(summary->arena, summary->rules, summary->rule_count) =
            ARENA_NEW(summary->arena, struct rule_count);
        count->policy = arena_copy(summary->arena, decision->policy);
        count->rule = arena_copy(summary->arena, reason->rule);
        count->example = arena_copy(summary->arena, reason->message);
        count->policy_hash = decision->policy_hash;
        map_put(summary->by_rule, arena_copy(summary->arena, buf_str(&summary->key)), count);
    }
    return count;
}

void summary_add(struct summary *summary, const struct replayed *replayed) {
    const struct decision *decision = replayed->decision;
    summary->total++;
    summary->results[decision->result]++;
    summary->flips[flip_of(replayed)]++;
    summary->allowed += outcome_allows(decision->outcome);
    summary->duplicates += decision->duplicate;
    summary->not_replayed += replayed->obstacle.len > 0;
    for (size_t i = 0; i < decision->reason_count; i++) {
        const struct reason *reason = &decision->reasons[i];
        if (!reason->rule.len)
            continue;
        struct rule_count *count = count_of(summary, decision, reason);
        ++*(str_is(reason->code, "warning") ? &count->warned : &count->blocked);
    }
}

static int compare_counts(const void *a, const void *b) {
    const struct rule_count *x = *(struct rule_count *const *)a, *y = *(struct rule_count *const *)b;
    if (x->blocked != y->blocked)
        return x->blocked > y->blocked ? -1 : 1;
    return x->warned != y->warned ? (x->warned > y->warned ? -1 : 1) : str_compare(x->rule, y->rule);
}

void summary_sort(struct summary *summary) {
    if (summary->rule_count)
        qsort(summary->rules, summary->rule_count, sizeof *summary->rules, compare_counts);
}

void summary_free(struct summary *summary) {
    arena_free(summary->arena);
    map_free(summary->by_rule);
    buf_free(&summary->key);
}
