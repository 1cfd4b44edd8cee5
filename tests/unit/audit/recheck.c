#include "consumer/audit/recheck.h"
#include "reconcile/engine/engine.h"
#include "reconcile/ledger/memory.h"
#include "support/samples.h"
#include "support/test.h"

static const char policy_text[] =
    "policy: refunds\n"
    "actions:\n"
    "  transfer:\n"
    "    tools: [pay]\n"
    "    variables:\n"
    "      transfer amount: {type: decimal, arg: amount}\n"
    "      risk: {type: integer, describe: the risk from 1 to 10}\n"
    "totals:\n"
    "  run total: {sum: transfer amount, per: run, window: run}\n"
    "rules: |\n"
    "  If the run total plus the transfer amount exceeds 100, then the transfer is not permitted.\n"
    "  If the risk exceeds 5, then the transfer is not permitted.\n";

#define WHO(id) "{\"id\":\"" id "\",\"agent\":\"a\",\"run\":\"r\","
#define PAY(id) WHO(id) "\"tool\":\"pay\",\"args\":{\"amount\":60}}"

enum { FIRST, BLOCKED, REFUND, AGAIN, REPEAT, DECISIONS };

struct story {
    struct policy_set *policies;
    struct ledger *ledger;
    struct engine *engine;
    struct lane *lane;
    struct decision *decisions;
    str path;
};

// The real engine decides, on the extraction of an LLM and a report that it is told were verified.
static struct story story_new(void) {
    static struct fact risk = {STR_INIT("risk"), FACT_TEXT, FACT_FROM_LLM, STR_INIT("2"), {0}};
    static const char *const actions[DECISIONS] = {PAY("1"), PAY("2"), PAY("1"), PAY("3"), PAY("3")};
    static const struct report failure = {.status = REPORT_FAILED, .decision_time_ms = 1000};
    struct error error;
    struct story story = {.path = str_from(test_file("policy.yaml", str_from(policy_text))),
                          .ledger = memory_ledger_new()};
    story.policies = policy_set_load(story.path.ptr, &error);
    ck_assert_msg(story.policies, "%s", error.message);
    story.engine = engine_new(&(struct engine_config){.settings = sample_settings(),
                                                      .policies = story.policies,
                                                      .ledger = story.ledger,
                                                      .recorded_time = true},
                              &error);
    story.lane = lane_new(story.engine, 0);
    for (int64_t i = 0; i < DECISIONS; i++) {
        struct action *action = sample_action(actions[i]);
        struct decision *recorded = ARENA_NEW(test_arena(), struct decision);
        action->report = i == REFUND ? &failure : NULL;
        *recorded = (struct decision){.action = action,
                                      .facts = &risk,
                                      .fact_count = 1,
                                      .time_ms = 1000 + i,
                                      .remote.backend = STR("none")};
        ck_assert(lane_push(story.lane, &(struct record){.offset = i, .recorded = recorded}, &error));
    }
    struct batch batch;
    ck_assert(lane_settle(story.lane, DECISIONS, &batch, &error) && batch.count == DECISIONS);
    story.decisions = batch.decisions;
    return story;
}

// Audits the story, and ends it.
static str finding_in(struct story *story) {
    struct error error;
    struct findings findings = {.arena = test_arena()};
    struct history_totals totals = {0};
    struct history *history = history_new();
    struct recheck *recheck =
        recheck_new(sample_settings(), (struct str_list){&story->path, 1}, &findings, history, &error);
    for (int64_t i = 0; i < DECISIONS; i++)
        ck_assert(recheck_add(recheck, &story->decisions[i],
                              (struct position){.sequence = i, .ordinal = (uint64_t)i}, &error));
    ck_assert(history_check(history, INT64_MAX, &findings, &totals, &error));
    ck_assert(findings.first.kind != FINDING_NONE || totals.explained == 1);
    recheck_free(recheck);
    history_free(history);
    lane_free(story->lane);
    engine_free(story->engine);
    memory_ledger_free(story->ledger);
    policy_set_release(story->policies);
    return finding_text(test_arena(), &findings.first);
}

TEST(recorded_extractions_refunds_and_repeats_are_recomputed) {
    struct story story = story_new();
    ck_assert_int_eq(story.decisions[BLOCKED].result, RESULT_UNSAT);
    ck_assert_uint_eq(story.decisions[REFUND].added_count, 1);
    ck_assert(story.decisions[AGAIN].result == RESULT_SAT && story.decisions[REPEAT].duplicate);
    str found = finding_in(&story);
    assert_str_has(found, "none");
}

TEST(a_refund_of_more_than_was_added_is_caught) {
    struct story story = story_new();
    story.decisions[REFUND].added->amount = decimal_from_int(-61);
    str found = finding_in(&story);
    assert_str_has(found, "wrong_total, decision 2");
}

TEST(headroom_that_no_refund_made_is_caught) {
    struct story story = story_new();
    story.decisions[REFUND].added_count = 0;
    str found = finding_in(&story);
    assert_str_has(
        found,
        "decision 3 of partition 0: it saw the run total at 0, but the decisions before it make that 60");
}

TEST(an_allow_without_the_extraction_that_it_needs_is_caught) {
    struct story story = story_new();
    for (size_t i = 0; i < story.decisions[FIRST].fact_count; i++)
        story.decisions[FIRST].facts[i].source = FACT_FROM_ARG;
    str found = finding_in(&story);
    assert_str_has(found, "its local verdict is SAT, but the policy gives SATISFIABLE");
}

TEST(an_allow_over_the_local_verdict_is_caught) {
    struct story story = story_new();
    story.decisions[BLOCKED].result = RESULT_SAT;
    story.decisions[BLOCKED].outcome = OUTCOME_ALLOW;
    str found = finding_in(&story);
    assert_str_has(found, "its result is SAT, although its local verdict is UNSAT");
}
