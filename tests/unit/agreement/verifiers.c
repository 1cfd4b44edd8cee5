// The fast path, plain Z3 and cvc5 on random policies and facts. scripts/agreement is the long run.
#include "generate.h"
#include "solver/local/applies.h"
#include "solver/local/local.h"
#include "solver/local/term.h"
#include "solver/verifier/judge.h"
#include "support/test.h"

#include <stdio.h>

enum { CASES_PER_POLICY = 25, COMPLETIONS = 6, WORK = 20000000 };

struct trial {
    const struct policy *policy;
    struct local *local;
    struct judge *judge;
    struct arena *arena;
    uint64_t seed;
    struct facts facts;
    bool approved;
    struct verdict verdict;
    size_t results[RESULT_SAT + 1], hinted, cautious, faults;
};

static void expect(struct trial *trial, bool holds, const char *what, enum result other) {
    if (holds)
        return;
    trial->faults++;
    printf("%s: %s against %s, approved %d\n%s\n\n", what, result_names[trial->verdict.result],
           result_names[other], trial->approved, describe_case(trial->policy, &trial->facts, trial->arena));
    fflush(stdout);
}

static bool same_list(struct index_list a, struct index_list b) {
    return a.count == b.count && (!a.count || !memcmp(a.items, b.items, a.count * sizeof *a.items));
}

static void compare_with_plain_z3(struct trial *trial) {
    struct verdict plain, *fast = &trial->verdict;
    local_check_plain(trial->local, &trial->facts, trial->approved, trial->arena, &plain);
    expect(trial,
           plain.result == fast->result && same_list(plain.rules, fast->rules) &&
               same_list(plain.missing, fast->missing) && plain.warns == fast->warns &&
               plain.terminal == fast->terminal && plain.awaits_approval == fast->awaits_approval,
           "plain Z3 differs", plain.result);
    expect(trial, fast->result == RESULT_SAT || (fast->reason_count && fast->result != RESULT_ERROR),
           "no reason", fast->result);
}

static bool has_unknown_text(const struct trial *trial) {
    for (size_t i = 0; i < trial->policy->variable_count; i++) {
        const struct variable *variable = &trial->policy->variables[i];
        if (variable->type != TYPE_BOOL && !value_type_is_number(variable->type) &&
            source_for(variable, trial->facts.kinds) && term_is_open(&trial->facts.values[i]))
            return true;
    }
    return false;
}

// Each solver is told different facts about unknown text, so one may prove UNSAT what the other leaves
// SATISFIABLE; and cvc5 may run out of work on an action that we block. Both block either way. It is counted,
// and must stay rare.
static void compare_with_cvc5(struct trial *trial) {
    struct judgement judgement;
    judge_decide(trial->judge, trial->policy, &trial->facts, trial->approved, trial->arena, &judgement);
    enum result ours = trial->verdict.result, theirs = judgement.result;
    bool cautious = has_unknown_text(trial) && ((ours == RESULT_UNSAT && theirs == RESULT_SATISFIABLE) ||
                                                (ours == RESULT_SATISFIABLE && theirs == RESULT_UNSAT));
    cautious |= theirs == RESULT_ERROR && ours != RESULT_SAT;
    trial->cautious += cautious;
    expect(trial, ours == theirs || cautious, "cvc5 differs", judgement.result);
}

static enum result result_of(struct trial *trial, const struct facts *facts, bool approved) {
    struct verdict verdict;
    local_check(trial->local, facts, approved, trial->arena, &verdict);
    return verdict.result;
}

// Whatever the solvers share, SAT and UNSAT must hold of real values too.
static void compare_with_completions(struct trial *trial) {
    enum result result = trial->verdict.result;
    for (int i = 0; i < COMPLETIONS && (result == RESULT_SAT || result == RESULT_UNSAT); i++) {
        struct facts full = random_completion(trial->policy, &trial->facts, &trial->seed, trial->arena);
        enum result completed = result_of(trial, &full, trial->approved);
        expect(trial, completed == result || completed == RESULT_IMPOSSIBLE, "a completion differs",
               completed);
    }
}

static void follow_hints(struct trial *trial) {
    struct next_step *steps;
    size_t count =
        local_hints(trial->local, &trial->facts, trial->approved, &trial->verdict, trial->arena, &steps);
    struct facts changed = trial->facts;
    size_t size = trial->policy->variable_count * sizeof *changed.values;
    changed.values = memcpy(arena_alloc(trial->arena, size), changed.values, size);
    for (size_t i = 0; i < count; i++) {
        size_t index = policy_find_variable(trial->policy, steps[i].variable);
        enum value_type type = trial->policy->variables[index].type;
        struct value *value = &changed.values[index];
        *value = value_read(trial->arena, type, steps[i].value.len ? steps[i].value : STR("example.com"));
        value->number.units += str_is(steps[i].code, "more_than") - str_is(steps[i].code, "less_than");
    }
    trial->hinted += count > 0;
    enum result followed = count ? result_of(trial, &changed, false) : RESULT_SAT;
    expect(trial, followed == RESULT_SAT, "a hint is false", followed);
}

static void run_policy(struct trial *trial, const struct policy *vocabulary) {
    struct policy policy = random_policy(vocabulary, &trial->seed, trial->arena);
    trial->policy = &policy;
    trial->local = local_new(&policy, WORK);
    for (int i = 0; i < CASES_PER_POLICY; i++) {
        static const int unknown_percents[] = {0, 0, 10, 25, 50};
        trial->facts = random_facts(&policy, unknown_percents[i % 5], &trial->seed, trial->arena);
        trial->approved = test_random(&trial->seed) % 4 == 0;
        local_check(trial->local, &trial->facts, trial->approved, trial->arena, &trial->verdict);
        trial->results[trial->verdict.result]++;
        compare_with_plain_z3(trial);
        compare_with_cvc5(trial);
        compare_with_completions(trial);
        follow_hints(trial);
    }
    local_free(trial->local);
    arena_reset(trial->arena);
}

TEST(the_fast_path_plain_z3_and_cvc5_agree) {
    struct error error;
    struct policy *vocabulary = random_vocabulary();
    struct trial trial = {.judge = judge_new("cvc5", &error),
                          .arena = arena_new(),
                          .seed = count_from_environment("AGREEMENT_SEED", 1)};
    ck_assert_msg(trial.judge, "%s", error.message);
    size_t cases = 0;
    for (size_t wanted = count_from_environment("AGREEMENT_CASES", 200); cases < wanted;
         cases += CASES_PER_POLICY)
        run_policy(&trial, vocabulary);
    printf("%zu cases: %zu SAT, %zu UNSAT, %zu SATISFIABLE, %zu IMPOSSIBLE; %zu hints followed; "
           "%zu blocked by both with different results; %zu faults\n",
           cases, trial.results[RESULT_SAT], trial.results[RESULT_UNSAT], trial.results[RESULT_SATISFIABLE],
           trial.results[RESULT_IMPOSSIBLE], trial.hinted, trial.cautious, trial.faults);
    fflush(stdout);
    judge_free(trial.judge);
    arena_free(trial.arena);
    policy_free(vocabulary);
    ck_assert_uint_eq(trial.faults, 0);
    ck_assert_uint_le(trial.cautious, 1 + cases / 5000);
    ck_assert(trial.results[RESULT_SAT] && trial.results[RESULT_UNSAT] && trial.results[RESULT_SATISFIABLE] &&
              trial.hinted);
}
