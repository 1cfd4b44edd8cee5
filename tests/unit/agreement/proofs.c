// What `policy diff` and `policy lint` prove of random policies, against random actions.
#include "generate.h"
#include "solver/analysis/diff.h"
#include "solver/analysis/lint.h"
#include "solver/local/local.h"
#include "solver/policy/index_list.h"
#include "support/test.h"

#include <stdio.h>

enum { ACTIONS_PER_POLICY = 60, WORK = 2000000 };

// The first action of a ledger, of one kind, as a tool call is here.
static struct facts first_action(const struct policy *policy, int unknown_percent, uint64_t *seed,
                                 struct arena *arena) {
    struct facts facts = random_facts(policy, unknown_percent, seed, arena);
    while (facts.kinds.count > 1)
        facts = random_facts(policy, unknown_percent, seed, arena);
    facts.values[policy->totals[0].variable] = (struct value){.state = VALUE_KNOWN};
    return facts;
}

static void check_diff(const struct policy *old, const struct policy *new, const struct diff *diff,
                       uint64_t *seed, struct arena *arena) {
    struct local *locals[] = {local_new(old, WORK), local_new(new, WORK)};
    for (int i = 0; i < ACTIONS_PER_POLICY; i++) {
        struct facts facts = first_action(old, i % 2 * 20, seed, arena);
        struct verdict before, after;
        local_check(locals[0], &facts, false, arena, &before);
        local_check(locals[1], &facts, false, arena, &after);
        if ((before.result == RESULT_SAT) == (after.result == RESULT_SAT))
            continue;
        enum diff_status status = before.result == RESULT_SAT ? diff->tighter.status : diff->looser.status;
        ck_assert_msg(status > (i % 2 ? DIFF_NEVER : DIFF_NEVER_KNOWN), "a false proof:\n%s\n%s",
                      describe_case(old, NULL, arena), describe_case(new, &facts, arena));
    }
    local_free(locals[0]);
    local_free(locals[1]);
}

static void check_lint(const struct policy *policy, uint64_t *seed, struct arena *arena) {
    struct lint_finding *findings;
    size_t count = lint_policy(policy, WORK, arena, &findings);
    struct local *local = local_new(policy, WORK);
    for (int i = 0; count && i < ACTIONS_PER_POLICY; i++) {
        struct facts facts = first_action(policy, 0, seed, arena);
        struct verdict verdict;
        local_check(local, &facts, false, arena, &verdict);
        for (const struct lint_finding *finding = findings; finding < findings + count; finding++) {
            bool fired = finding->rules.count && index_list_has(verdict.rules, finding->rules.items[0]);
            bool refuted = fired && (!strcmp(finding->code, "never_fires") ||
                                     (!strcmp(finding->code, "implied") && verdict.rules.count < 2));
            ck_assert_msg(!refuted, "%s\n%s", finding->message.ptr, describe_case(policy, &facts, arena));
        }
    }
    local_free(local);
}

TEST(no_action_contradicts_what_diff_and_lint_prove) {
    struct policy *vocabulary = random_vocabulary();
    uint64_t seed = count_from_environment("AGREEMENT_SEED", 1);
    size_t statuses[DIFF_SHOWN + 1] = {0}, count = count_from_environment("AGREEMENT_EDITS", 2);
    for (size_t i = 0; i < count; i++) {
        struct arena *arena = arena_new();
        struct policy old = random_policy(vocabulary, &seed, arena), new = random_edit(&old, &seed, arena);
        struct diff diff = diff_policies(&old, &new, WORK, arena);
        statuses[diff.tighter.status]++;
        statuses[diff.looser.status]++;
        check_diff(&old, &new, &diff, &seed, arena);
        check_lint(&old, &seed, arena);
        arena_free(arena);
    }
    printf("%zu edits, each in two directions: %zu proved, %zu proved for known facts, %zu shown, %zu "
           "undecided\n",
           count, statuses[DIFF_NEVER], statuses[DIFF_NEVER_KNOWN], statuses[DIFF_SHOWN],
           statuses[DIFF_UNDECIDED]);
    fflush(stdout);
    policy_free(vocabulary);
    ck_assert(statuses[DIFF_NEVER] && statuses[DIFF_SHOWN]);
}
