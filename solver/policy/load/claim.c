// One sentence compiled against a policy that is already loaded.
#include "base/utf8.h"
#include "solver/policy/grammar/grammar.h"
#include "solver/policy/grammar/tree.h"
#include "solver/policy/load/passage.h"

static bool same_indexes(struct index_list a, struct index_list b) {
    size_t shared = 0;
    for (size_t i = 0; i < a.count; i++)
        for (size_t j = 0; j < b.count; j++)
            shared += a.items[i] == b.items[j];
    return shared == a.count && shared == b.count;
}

// "No more than N" can be asked only of a count that the policy keeps.
static bool limit_count(const struct grammar *grammar, struct sentence *sentence, struct error *error) {
    const struct policy *policy = grammar->policy;
    const struct total *wanted = sentence->count;
    for (size_t i = 0; i < policy->total_count; i++) {
        const struct total *total = &policy->totals[i];
        if (total->summed != NO_INDEX || total->per_agent != wanted->per_agent ||
            total->per_run != wanted->per_run || total->window != wanted->window ||
            total->window_ms != wanted->window_ms || !same_indexes(total->kinds, wanted->kinds) ||
            !same_indexes(total->per_variables, wanted->per_variables))
            continue;
        sentence->condition = tree_apply(grammar->arena, EXPR_GREATER_EQUAL,
                                         tree_variable(grammar->arena, policy, total->variable),
                                         tree_number(grammar->arena, sentence->most));
        return true;
    }
    return error_set(error, "the policy keeps no count of those actions for that owner and window");
}

static bool compile(struct grammar *grammar, str text, struct policy_claim *claim, struct error *error) {
    struct sentence sentence;
    size_t at;
    str rest = text;
    if (!utf8_valid(text))
        return error_set(error, "the claim is not text in UTF-8");
    passage_take_label(&rest);
    if (!grammar_parse(grammar, SENTENCE_STATEMENT, rest, &sentence, &at, error))
        return error_wrap(error, "the claim, at its character %zu",
                          utf8_length(str_slice(text, 0, text.len - rest.len + at)) + 1);
    if (sentence.count && !limit_count(grammar, &sentence, error))
        return false;
    claim->is_bare = sentence.is_bare && !sentence.kinds.count;
    claim->rule = (struct rule){STR("claim"),   sentence.text,      1,  sentence.effect,
                                sentence.kinds, sentence.condition, {0}};
    return grammar_scope(grammar, &claim->rule, error) || error_wrap(error, "the claim");
}

struct policy_claim *policy_claim_compile(const struct policy *policy, str sentence, struct error *error) {
    struct arena *arena = arena_new();
    struct policy_claim *claim = ARENA_NEW(arena, struct policy_claim);
    *claim = (struct policy_claim){.patterns = ARENA_NEW(arena, struct pattern_list), .arena = arena};
    struct grammar grammar = {.policy = policy,
                              .names = names_of(arena, policy),
                              .arena = arena,
                              .scratch = arena_new(),
                              .patterns = claim->patterns};
    bool compiled = compile(&grammar, sentence, claim, error);
    names_free(grammar.names);
    arena_free(grammar.scratch);
    if (!compiled)
        policy_claim_free(claim);
    return compiled ? claim : NULL;
}

void policy_claim_free(struct policy_claim *claim) {
    if (!claim)
        return;
    pattern_list_free(claim->patterns);
    arena_free(claim->arena);
}
