#include "rig.h"

#include "base/clock.h"
#include "reconcile/engine/effects.h"
#include "reconcile/ledger/memory.h"
#include "reconcile/trust/attest.h"

static const char policy[] =
    "policy: test\n"
    "max_retries: 3\n"
    "actions:\n"
    "  payment: {tools: [pay], variables: {amount: {type: decimal, arg: amount}}}\n"
    "  export: {tools: [export]}\n"
    "variables: {origin: {type: string, trusted: origin}}\n"
    "totals: {spent: {sum: amount, per: agent, window: 24h}}\n"
    "rules: |\n"
    "  1. If the spent plus the amount exceeds 100, then the payment is not permitted.\n"
    "  2. If the amount exceeds 50, then the payment requires human approval.\n"
    "  3. If the amount is 13, then warn.\n"
    "  4. If the origin is not \"user\", then the export requires human approval.\n";

static const struct decision *pay(struct rig *rig, const char *id, int amount) {
    return rig_decide(rig, "{'id':'%s','agent':'a','run':'r','tool':'pay','args':{'amount':%d}}", id, amount);
}

static struct action answer(const struct signing_key *key, const struct decision *held, bool granted) {
    struct approval *approval = ARENA_NEW(test_arena(), struct approval);
    *approval = (struct approval){.granted = granted,
                                  .policy_hash = held->policy_hash,
                                  .held_time_ms = held->time_ms,
                                  .expires_ms = held->time_ms + HOUR_MS};
    struct action action = *held->action;
    approval_sign(key, &action, approval);
    action.approval = approval;
    return action;
}

static const struct decision *report(struct rig *rig, const struct signing_key *key,
                                     const struct decision *allowed, enum report_status status) {
    struct report body = {.status = status, .decision_time_ms = allowed->time_ms};
    struct action action = {.id = allowed->action_id, .agent = allowed->agent, .time_ms = TIME_ABSENT};
    report_sign(key, &action, &body);
    action.report = &body;
    return rig_decide_action(rig, &action);
}

TEST(a_repeat_gets_the_first_verdict_with_its_warning_and_adds_nothing) {
    struct rig *rig = rig_new(policy, false);
    pay(rig, "x", 13);
    const struct decision *repeat =
        rig_decide(rig, "{'id':'x','agent':'a','tool':'pay','args':{'amount':13.0}}");
    ck_assert(repeat->duplicate && repeat->outcome == OUTCOME_ALLOW_WITH_WARNING && !repeat->added_count);
    assert_str(repeat->reasons[0].rule, "3");
    assert_refused(pay(rig, "x", 14), RESULT_ERROR, "id_reused");
    assert_str(fact_of(pay(rig, "y", 1), "spent"), "13");
    rig_free(rig);
}

TEST(an_approval_lifts_only_its_rule_and_works_once) {
    struct rig *rig = rig_new(policy, false);
    const struct decision *held = pay(rig, "big", 60);
    ck_assert_int_eq(held->disposition, DISPOSITION_HUMAN_REVIEW);
    struct action approved = answer(rig->approver, held, true);
    const struct decision *small = pay(rig, "small", 50);
    assert_refused(rig_decide_action(rig, &approved), RESULT_UNSAT, "rule_broken");
    report(rig, rig->executor, small, REPORT_FAILED);
    assert_refused(rig_decide_action(rig, &approved), RESULT_ERROR, "approval_used");
    clock_sleep_ms(2);
    held = pay(rig, "big", 60);
    assert_refused(rig_decide_action(rig, &approved), RESULT_ERROR, "approval_used");
    approved = answer(rig->approver, held, true);
    ck_assert_int_eq(rig_decide_action(rig, &approved)->outcome, OUTCOME_ALLOW);
    rig_free(rig);
}

TEST(an_agent_that_retries_does_not_outrun_its_approver) {
    struct rig *rig = rig_new(policy, false);
    struct action approved = answer(rig->approver, pay(rig, "big", 60), true);
    clock_sleep_ms(2);
    pay(rig, "big", 60);
    ck_assert_int_eq(rig_decide_action(rig, &approved)->outcome, OUTCOME_ALLOW);
    rig_free(rig);
}

TEST(an_approval_is_bound_to_its_key_action_policy_and_time) {
    struct rig *rig = rig_new(policy, false);
    const struct decision *held = pay(rig, "big", 60);
    struct action action = answer(rig->executor, held, true);
    assert_refused(rig_decide_action(rig, &action), RESULT_ERROR, "approval_not_authentic");
    action = answer(rig->approver, held, true);
    action.args = pay(rig, "bigger", 99)->action->args;
    assert_refused(rig_decide_action(rig, &action), RESULT_ERROR, "approval_not_authentic");
    struct decision other = *held;
    other.action =
        &(struct action){.id = STR("new"), .agent = STR("a"), .tool = STR("pay"), .time_ms = TIME_ABSENT};
    action = answer(rig->approver, &other, true);
    assert_refused(rig_decide_action(rig, &action), RESULT_ERROR, "approval_not_awaited");
    other = *held;
    other.policy_hash.bytes[0] ^= 1;
    action = answer(rig->approver, &other, true);
    assert_refused(rig_decide_action(rig, &action), RESULT_ERROR, "approval_policy_changed");
    other = *held;
    other.time_ms -= HOUR_MS;
    action = answer(rig->approver, &other, true);
    assert_refused(rig_decide_action(rig, &action), RESULT_ERROR, "approval_expired");
    action = answer(rig->approver, held, false);
    ck_assert_int_eq(rig_decide_action(rig, &action)->outcome, OUTCOME_GOAL_FAIL_TERMINAL);
    rig_free(rig);
}

TEST(an_approval_does_not_make_unstamped_context_believed) {
    struct rig *rig = rig_new(policy, false);
    const struct decision *held = rig_decide(
        rig, "{'id':'x','agent':'a','tool':'pay','args':{'amount':60},'context':{'origin':'user'}}");
    struct action approved = answer(rig->approver, held, true);
    const struct decision *decision = rig_decide_action(rig, &approved);
    ck_assert(decision->result == RESULT_SAT && !decision->trusted);
    assert_str(fact_of(decision, "origin"), "");
    rig_free(rig);
}

TEST(only_an_executors_certain_failure_refunds_and_only_once) {
    struct rig *rig = rig_new(policy, false);
    const struct decision *first = pay(rig, "first", 40), *second = pay(rig, "second", 30);
    assert_refused(report(rig, rig->approver, first, REPORT_FAILED), RESULT_ERROR, "report_not_authentic");
    ck_assert_uint_eq(report(rig, rig->executor, first, REPORT_UNKNOWN)->added_count, 0);
    ck_assert_uint_eq(report(rig, rig->executor, first, REPORT_FAILED)->added_count, 1);
    report(rig, rig->executor, first, REPORT_UNKNOWN);
    ck_assert(report(rig, rig->executor, first, REPORT_FAILED)->duplicate);
    ck_assert_int_eq(report(rig, rig->executor, second, REPORT_EXECUTED)->outcome, OUTCOME_RECORDED);
    assert_refused(report(rig, rig->executor, second, REPORT_FAILED), RESULT_ERROR, "report_conflicts");
    const struct decision *blocked = pay(rig, "third", 500);
    assert_refused(report(rig, rig->executor, blocked, REPORT_FAILED), RESULT_ERROR, "report_unmatched");
    assert_str(fact_of(blocked, "spent"), "30");
    rig_free(rig);
}

// An action published without its key, its report and the report's repeat may each lie in another partition.
static const int orders[][4] = {{0, 1, 2, 3}, {1, 0, 2, 3}, {1, 2, 3, 0},
                                {2, 0, 1, 3}, {3, 1, 0, 2}, {0, 2, 3, 1}};

TEST_LOOP(a_rebuild_counts_a_refund_once_in_any_order_of_partitions, COUNT_OF(orders)) {
    struct rig *rig = rig_new(policy, false), *rebuilt = rig_new(policy, false);
    const struct decision *log[4] = {pay(rig, "failed", 40)};
    log[1] = report(rig, rig->executor, log[0], REPORT_FAILED);
    log[2] = report(rig, rig->executor, log[0], REPORT_FAILED);
    log[3] = pay(rig, "kept", 30);
    struct view *view = view_new(rebuilt->config.ledger);
    struct error error;
    for (size_t i = 0; i < COUNT_OF(log); i++)
        ck_assert(effects_restore(view, &rig->settings, log[orders[_i][i]], 1, &error));
    struct ledger_changes changes = view_changes(view, log[0]->time_ms);
    memory_ledger_commit(rebuilt->config.ledger, &changes);
    const struct decision *again = report(rebuilt, rebuilt->executor, log[0], REPORT_FAILED);
    ck_assert(again->duplicate && !again->added_count);
    assert_str(fact_of(pay(rebuilt, "next", 1), "spent"), "30");
    view_free(view);
    rig_free(rig);
    rig_free(rebuilt);
}

TEST(unstamped_records_use_up_no_retries) {
    struct rig *rig = rig_new(policy, false);
    const struct record unstamped = {
        .bytes =
            STR("{\"id\":\"x\",\"agent\":\"a\",\"run\":\"r\",\"tool\":\"pay\",\"args\":{\"amount\":500}}"),
        .refusal = {.code = STR("unstamped"), .message = STR("No stamp.")},
        .unstamped = true};
    for (int i = 0; i < 5; i++)
        ck_assert_int_eq(rig_decide_record(rig, unstamped)->disposition, DISPOSITION_UPSTREAM_REPLAN);
    for (int i = 0; i < 3; i++)
        ck_assert_int_eq(pay(rig, "x", 500)->outcome, OUTCOME_REPLAN_REQUIRED);
    const struct decision *last = pay(rig, "x", 500);
    assert_refused(last, RESULT_UNSAT, "too_many_retries");
    assert_str(last->next_steps[0].code, "stop");
    rig_free(rig);
}

TEST(a_blocked_agent_is_told_what_would_pass_unless_hints_are_off) {
    struct rig *rig = rig_new(policy, false);
    pay(rig, "first", 45);
    pay(rig, "second", 30);
    const struct decision *blocked = pay(rig, "third", 40);
    assert_str(blocked->next_steps[0].code, "at_most");
    assert_str(blocked->next_steps[0].value, "25");
    assert_str_has(blocked->advice, "at most 25");
    rig->settings.hints = false;
    assert_str(pay(rig, "third", 40)->next_steps[0].code, "replan");
    rig_free(rig);
}
