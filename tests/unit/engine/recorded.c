#include "rig.h"

static const char policy[] = "policy: test\n"
                             "actions:\n"
                             "  payment:\n"
                             "    tools: [pay]\n"
                             "    variables:\n"
                             "      fee: {type: decimal, describe: the fee}\n"
                             "      tip: {type: decimal, optional: true, describe: the tip}\n"
                             "rules: |\n"
                             "  1. If the fee exceeds 5, then the payment is not permitted.\n"
                             "  2. If the tip exceeds 5, then the payment is not permitted.\n";

// As if an LLM had read a fee of 3 and found no tip.
static struct decision recorded_with_llm(struct rig *rig) {
    struct decision recorded = *rig_decide(rig, "{'agent':'a','tool':'pay','text':'A fee of 3.'}");
    ck_assert_int_eq(recorded.result, RESULT_SATISFIABLE);
    recorded.result = recorded.local.result = RESULT_SAT;
    recorded.facts = ARENA_NEW(test_arena(), struct fact);
    recorded.facts[0] = (struct fact){.name = STR("fee"), .source = FACT_FROM_LLM, .text = STR("3")};
    recorded.fact_count = 1;
    return recorded;
}

TEST(a_replay_reuses_what_the_llm_found_and_found_absent) {
    struct rig *rig = rig_new(policy, true);
    struct decision recorded = recorded_with_llm(rig), other_policy = recorded;
    other_policy.policy_hash.bytes[0] ^= 1;
    const struct decision *unsure = rig_decide_record(rig, (struct record){.recorded = &other_policy});
    ck_assert(unsure->missing.count == 1 && str_is(unsure->missing.items[0], "tip"));
    ck_assert_int_eq(rig_decide_record(rig, (struct record){.recorded = &recorded})->result, RESULT_SAT);
    rig_free(rig);
}

TEST(what_only_the_remote_verifier_blocked_stays_blocked_in_a_replay) {
    struct rig *rig = rig_new(policy, true);
    struct decision recorded = recorded_with_llm(rig);
    recorded.result = RESULT_UNSAT;
    recorded.remote = (struct opinion){.backend = STR("interlock"), .result = RESULT_UNSAT};
    const struct decision *again = rig_decide_record(rig, (struct record){.recorded = &recorded});
    ck_assert(again->result == RESULT_UNSAT && again->local.result == RESULT_SAT && again->disagreement);
    rig_free(rig);
}
