#include "solver/verifier/judge.h"
#include "base/buf.h"
#include "schemas/action_codec.h"
#include "support/test.h"

#define VOCABULARY                                                                                           \
    "policy: test\n"                                                                                         \
    "actions:\n"                                                                                             \
    "  order:\n"                                                                                             \
    "    tools: [order]\n"                                                                                   \
    "    variables:\n"                                                                                       \
    "      amount: {type: decimal, arg: amount}\n"                                                           \
    "      quantity: {type: integer, arg: quantity}\n"                                                       \
    "      tip: {type: decimal, arg: tip, optional: true}\n"                                                 \
    "      status: {type: enum, values: [open, shut], arg: status}\n"                                        \
    "      note: {type: string, arg: note}\n"                                                                \
    "      target: {type: path, arg: target}\n"                                                              \
    "      gift: {type: bool, arg: gift}\n"                                                                  \
    "      addressee: {type: email, arg: \"to[]\"}\n"                                                        \
    "registries:\n"                                                                                          \
    "  known domains: [example.com]\n"                                                                       \
    "  known states: [open, shut]\n"

#define RULES(text) "rules: |\n  " text "\n"
#define FORBID(condition) "If " condition ", then the order is not permitted.\n  "
#define PERMIT(condition) "If " condition ", then the order is permitted.\n  "

static const struct {
    const char *policy, *args;
    enum result result;
    const char *rules;
} cases[] = {
    {RULES(FORBID("the amount exceeds 250")), "{\"amount\":250}", RESULT_SAT, ""},
    {RULES(FORBID("the amount exceeds 250")), "{\"amount\":250.000000000000000001}", RESULT_UNSAT, "1"},
    {RULES(FORBID("the amount exceeds 250")), "{}", RESULT_SATISFIABLE, "1"},
    {RULES(FORBID("the amount exceeds 5") FORBID("the amount is less than 6")), "{}", RESULT_UNSAT, "12"},
    {RULES(FORBID("the amount exceeds 5") FORBID("the quantity exceeds 5")), "{\"quantity\":6}", RESULT_UNSAT,
     "2"},
    {RULES(FORBID("the quantity exceeds 5 and the quantity is less than 6")), "{}", RESULT_SAT, ""},
    {RULES(FORBID("the amount plus the quantity exceeds 0")), "{\"amount\":-1.5,\"quantity\":1}", RESULT_SAT,
     ""},
    {RULES(FORBID("50 percent of the amount exceeds 0")), "{\"amount\":1e-18}", RESULT_UNSAT, "1"},
    {RULES("(= (mod quantity 2) 1)"), "{\"quantity\":-3}", RESULT_SAT, ""},
    {RULES("(= (div quantity 2) (- 2))"), "{\"quantity\":-3}", RESULT_SAT, ""},
    {RULES("(> (/ amount 3) 0.333333333333333333)"), "{\"amount\":1}", RESULT_SAT, ""},
    {RULES("(<= (/ amount quantity) 5)"), "{\"amount\":10,\"quantity\":3}", RESULT_SAT, ""},
    {RULES("(<= (/ amount quantity) 5)"), "{\"amount\":1,\"quantity\":0}", RESULT_SATISFIABLE, "1"},
    {RULES("(= (mod 4 quantity) 0)"), "{\"quantity\":0}", RESULT_SATISFIABLE, "1"},
    {RULES("(= (to_int amount) (- 2))"), "{\"amount\":-1.5}", RESULT_SAT, ""},
    {RULES("(is_int amount)"), "{}", RESULT_SATISFIABLE, "1"},
    {RULES("The note must be present."), "{}", RESULT_SATISFIABLE, "1"},
    {RULES("The tip must be at most 5."), "{}", RESULT_SAT, ""},
    {RULES("The tip must be at most 5."), "{\"tip\":\"lots\"}", RESULT_SATISFIABLE, "1"},
    {RULES("The status must be one of \"open\", \"shut\"."), "{}", RESULT_SAT, ""},
    {RULES("The status must be one of \"open\", \"shut\"."), "{\"status\":\"ajar\"}", RESULT_SATISFIABLE,
     "1"},
    {RULES("The status must be in the known states."), "{}", RESULT_SAT, ""},
    {RULES(FORBID("the length of the note exceeds 2")), "{\"note\":\"éé\"}", RESULT_SAT, ""},
    {RULES(FORBID("the length of the note exceeds 200000")), "{}", RESULT_SATISFIABLE, "1"},
    {RULES(FORBID("the note starts with \"ab\" and the length of the note is less than 2")), "{}", RESULT_SAT,
     ""},
    {RULES(FORBID("the target is under \"/a/b\" and the target is not under \"/a\"")), "{}", RESULT_SAT, ""},
    {RULES("The target must be under \"/a\"."), "{\"target\":\"/ab\"}", RESULT_UNSAT, "1"},
    {RULES("(not (= note status))"), "{\"note\":\"\\\"))(assert false)\\\\u{41}\"}", RESULT_SAT, ""},
    {RULES("(not (= note status))"), "{\"note\":\"open\"}", RESULT_SATISFIABLE, "1"},
    {RULES("The addressee must be in the known domains."), "{\"to\":[]}", RESULT_SAT, ""},
    {RULES("The addressee must be in the known domains."), "{\"to\":[\"a@example.com\",\"b@example.org\"]}",
     RESULT_UNSAT, "1"},
    {RULES("The addressee must be in the known domains."), "{\"to\":[\"a@example.com\",7]}",
     RESULT_SATISFIABLE, "1"},
    {"default: deny\n" RULES(PERMIT("the addressee is in the known domains")), "{\"to\":[\"a@example.com\"]}",
     RESULT_SAT, ""},
    {"default: deny\n" RULES(PERMIT("the addressee is in the known domains")),
     "{\"to\":[\"a@example.com\",\"b@example.org\"]}", RESULT_UNSAT, ""},
    {"default: deny\n" RULES(PERMIT("the addressee is in the known domains")), "{\"to\":[]}", RESULT_UNSAT,
     ""},
    {RULES(PERMIT("the gift is true") FORBID("the amount exceeds 5")), "{\"gift\":true}", RESULT_IMPOSSIBLE,
     "2"},
    {RULES(PERMIT("the gift is true") FORBID("the amount exceeds 5")), "{\"gift\":true,\"amount\":6}",
     RESULT_UNSAT, "2"},
    {RULES("If the amount exceeds 5, then warn."), "{}", RESULT_SAT, ""},
    {"assume: The amount is at least 0.\n" RULES(FORBID("the amount is less than 0")), "{}", RESULT_SAT, ""},
    {"assume: The amount is at least 0.\n" RULES(FORBID("the amount is less than 0")), "{\"amount\":\"?\"}",
     RESULT_SATISFIABLE, "1"},
    {"assume: The amount is at least 0.\n" RULES(FORBID("the amount is less than 0")), "{\"amount\":-1}",
     RESULT_IMPOSSIBLE, ""},
};

static struct policy *compile(const char *rest) {
    struct error error;
    struct policy *policy =
        policy_compile("test.yaml", arena_printf(test_arena(), VOCABULARY "%s", rest), &error);
    ck_assert_msg(policy, "%s", error.message);
    return policy;
}

static struct judge *start(void) {
    struct error error;
    struct judge *judge = judge_new("cvc5", &error);
    ck_assert_msg(judge, "%s", error.message);
    return judge;
}

static struct judgement decide(struct judge *judge, const struct policy *policy, const char *args,
                               bool approved) {
    struct error error;
    struct facts facts;
    struct judgement judgement;
    struct action action = {.tool = STR("order"), .args = json_parse(test_arena(), str_from(args), &error)};
    struct extractor *extractor = extractor_new(policy);
    ck_assert(action.args);
    extract(extractor, &action, false, 0, test_arena(), &facts);
    ck_assert(!facts.refused);
    judge_decide(judge, policy, &facts, approved, test_arena(), &judgement);
    extractor_free(extractor);
    return judgement;
}

TEST(each_case_gets_the_result_and_the_rules_that_the_policy_format_gives) {
    struct judge *judge = start();
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct policy *policy = compile(cases[i].policy);
        struct judgement judgement = decide(judge, policy, cases[i].args, false);
        str labels = STR("");
        for (size_t j = 0; j < judgement.rules.count; j++)
            labels = ARENA_CONCAT(test_arena(), labels, policy->rules[judgement.rules.items[j]].label);
        ck_assert_msg(judgement.result == cases[i].result && str_is(labels, cases[i].rules),
                      "%s on %s gives %s [%s] %.*s", cases[i].policy, cases[i].args,
                      result_names[judgement.result], labels.ptr, STR_ARG(judgement.trouble));
        policy_free(policy);
    }
    judge_free(judge);
}

TEST(an_answer_is_reused_within_its_region_and_no_further) {
    struct judge *judge = start();
    struct policy *policy =
        compile(RULES("If the amount exceeds 5, then the order requires human approval."));
    ck_assert(!decide(judge, policy, "{\"amount\":1}", false).cached);
    decide(judge, policy, "{\"amount\":2}", false);
    struct judgement same = decide(judge, policy, "{\"amount\":5}", false);
    ck_assert(same.cached && same.result == RESULT_SAT);
    ck_assert_int_eq(decide(judge, policy, "{\"amount\":6}", true).result, RESULT_SAT);
    ck_assert_int_eq(decide(judge, policy, "{\"amount\":6}", false).result, RESULT_UNSAT);
    policy_free(policy);
    judge_free(judge);
}

TEST(rules_that_cvc5_found_idle_no_longer_make_new_regions) {
    struct judge *judge = start();
    struct policy *policy = compile(RULES(FORBID("the gift is true and the amount exceeds 1")
                                              FORBID("the gift is true and the quantity exceeds 1")));
    decide(judge, policy, "{\"gift\":false,\"amount\":0,\"quantity\":0}", false);
    decide(judge, policy, "{\"gift\":false,\"amount\":2,\"quantity\":2}", false);
    decide(judge, policy, "{\"gift\":false,\"amount\":0,\"quantity\":2}", false);
    struct judgement unseen = decide(judge, policy, "{\"gift\":false,\"amount\":2,\"quantity\":0}", false);
    ck_assert(unseen.cached && unseen.result == RESULT_SAT);
    struct judgement broken = decide(judge, policy, "{\"gift\":true,\"amount\":0,\"quantity\":2}", false);
    ck_assert(broken.result == RESULT_UNSAT && broken.rules.count == 1 && broken.rules.items[0] == 1);
    policy_free(policy);
    judge_free(judge);
}

TEST(answers_stay_right_as_the_process_is_replaced) {
    struct judge *judge = start();
    struct policy *policy = compile(
        "assume: The quantity is at most 0.\n" RULES(FORBID("the amount plus the quantity exceeds 505")));
    for (int amount = 0; amount < 510; amount++) {
        const char *args = arena_printf(test_arena(), "{\"amount\":%d}", amount).ptr;
        ck_assert_int_eq(decide(judge, policy, args, false).result,
                         amount > 505 ? RESULT_SATISFIABLE : RESULT_SAT);
    }
    policy_free(policy);
    judge_free(judge);
}
