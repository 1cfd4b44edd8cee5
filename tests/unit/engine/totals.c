#include "rig.h"

#include "base/clock.h"
#include "reconcile/engine/effects.h"
#include "reconcile/engine/totals.h"
#include "reconcile/ledger/memory.h"
#include "schemas/decision_json.h"

static const char *policy_with(const char *total) {
    return arena_printf(test_arena(),
                        "policy: test\n"
                        "timezone: Europe/Berlin\n"
                        "actions:\n"
                        "  payment:\n"
                        "    tools: [pay]\n"
                        "    variables:\n"
                        "      amount: {type: decimal, arg: amount}\n"
                        "      payee: {type: string, arg: to}\n"
                        "totals:\n"
                        "  spent: {sum: amount, %s}\n"
                        "rules: |\n"
                        "  1. If the spent plus the amount exceeds 100, then the payment is not permitted.\n",
                        total)
        .ptr;
}

static const struct decision *pay(struct rig *rig, const char *agent, const char *time, const char *amount) {
    return rig_decide(rig, "{'agent':'%s','run':'r','time':'%s','tool':'pay','args':{'amount':%s,'to':'x'}}",
                      agent, time, amount);
}

// A definition, the first and the last moment that its total spans, and a moment after that.
static const char *const periods[][4] = {
    {"per: agent, window: day", "2026-03-28T23:00:00Z", "2026-03-29T21:59:59.999Z", "2026-03-29T22:00:00Z"},
    {"per: fleet, window: week", "2026-03-01T23:00:00Z", "2026-03-08T22:59:59.999Z", "2026-03-08T23:00:00Z"},
    {"per: payee, window: month", "2026-01-31T23:00:00Z", "2026-02-28T22:59:59.999Z", "2026-02-28T23:00:00Z"},
    {"per: agent, window: 100s", "2026-03-02T12:00:00Z", "2026-03-02T12:01:40Z", "2026-03-02T12:01:41Z"},
};

TEST_LOOP(a_total_counts_to_the_end_of_its_window_and_no_further, COUNT_OF(periods)) {
    struct rig *rig = rig_new(policy_with(periods[_i][0]), true);
    ck_assert_int_eq(pay(rig, "a", periods[_i][1], "70")->result, RESULT_SAT);
    assert_refused(pay(rig, "a", periods[_i][2], "30.01"), RESULT_UNSAT, "rule_broken");
    assert_str(fact_of(pay(rig, "a", periods[_i][3], "100"), "spent"), "0");
    rig_free(rig);
}

TEST(a_negative_amount_never_lowers_a_total) {
    struct rig *rig = rig_new(policy_with("per: agent, window: day"), true);
    pay(rig, "a", "2026-03-02T12:00:00Z", "100");
    ck_assert_uint_eq(pay(rig, "a", "2026-03-02T12:00:00Z", "-50")->added_count, 0);
    ck_assert_int_eq(pay(rig, "a", "2026-03-02T12:00:00Z", "1")->result, RESULT_UNSAT);
    rig_free(rig);
}

TEST(a_time_far_ahead_does_not_clear_the_totals_of_an_earlier_day) {
    struct rig *rig = rig_new(policy_with("per: agent, window: day"), true);
    pay(rig, "a", "2026-03-02T12:00:00Z", "100");
    pay(rig, "a", "9999-12-31T12:00:00Z", "100");
    ck_assert_int_eq(pay(rig, "a", "2026-03-02T13:00:00Z", "1")->result, RESULT_UNSAT);
    rig_free(rig);
}

TEST(a_live_engine_ignores_the_time_that_an_agent_states) {
    struct rig *rig = rig_new(policy_with("per: agent, window: 24h"), false);
    pay(rig, "a", "2026-03-02T12:00:00Z", "100");
    ck_assert_int_eq(pay(rig, "a", "2036-03-02T12:00:00Z", "1")->result, RESULT_UNSAT);
    rig_free(rig);
}

TEST(owners_whose_names_run_together_keep_their_own_totals) {
    struct rig *rig = rig_new(policy_with("per: [agent, payee], window: day"), true);
    const struct decision *first =
        rig_decide(rig, "{'agent':'a:1','tool':'pay','args':{'amount':100,'to':'b'}}");
    ck_assert_int_eq(rig_decide(rig, "{'agent':'a','tool':'pay','args':{'amount':100,'to':'1:b'}}")->result,
                     RESULT_SAT);
    assert_str(total_owner(test_arena(), first->added[0].key), "a:1 / b");
    rig_free(rig);
}

TEST(an_action_cannot_pass_unless_its_addition_is_known) {
    struct rig *rig = rig_new("policy: test\n"
                              "actions:\n"
                              "  payment: {tools: [pay], variables: {amount: {type: decimal, arg: amount}}}\n"
                              "  wipe: {tools: [wipe]}\n"
                              "totals: {spent: {sum: amount, per: run, window: run}}\n"
                              "rules: If the spent exceeds 5, then the wipe is not permitted.\n",
                              true);
    const struct decision *decision = rig_decide(rig, "{'agent':'a','run':'r','tool':'pay'}");
    assert_refused(decision, RESULT_SATISFIABLE, "total_unknown");
    assert_str(decision->missing.items[0], "amount");
    decision = rig_decide(rig, "{'agent':'a','tool':'pay','args':{'amount':1}}");
    assert_refused(decision, RESULT_SATISFIABLE, "total_unknown");
    assert_str(decision->missing.items[0], "run");
    ck_assert_int_eq(rig_decide(rig, "{'agent':'a','run':'r','tool':'pay','args':{'amount':9e19}}")->result,
                     RESULT_SAT);
    assert_refused(rig_decide(rig, "{'agent':'a','run':'r','tool':'pay','args':{'amount':9e19}}"),
                   RESULT_ERROR, "total_overflow");
    rig_free(rig);
}

TEST(a_damaged_total_blocks) {
    struct rig *rig = rig_new(policy_with("per: agent, window: day"), true);
    struct ledger_entry entry = {.key = pay(rig, "a", "2026-03-02T12:00:00Z", "1")->added[0].key,
                                 .changed = true,
                                 .after = STR("\x02 of a later version")};
    memory_ledger_commit(rig->config.ledger,
                         &(struct ledger_changes){(struct ledger_entry *[]){&entry}, 1, NOON_MS});
    assert_refused(pay(rig, "a", "2026-03-02T12:00:00Z", "1"), RESULT_ERROR, "ledger_damaged");
    rig_free(rig);
}

enum { STREAM = 600, WINDOW_MS = 60 * SECOND_MS };

struct payment {
    int64_t time_ms, amount;
    str json;
};

static struct payment *random_payments(uint64_t seed) {
    struct payment *payments = ARENA_ARRAY(test_arena(), struct payment, STREAM);
    int64_t time_ms = NOON_MS;
    for (size_t i = 0; i < STREAM; i++) {
        time_ms += (int64_t)(test_random(&seed) % 4000);
        int id = (int)(test_random(&seed) % STREAM), amount = 1 + id % 20;
        payments[i] = (struct payment){
            time_ms, amount,
            arena_printf(
                test_arena(),
                "{\"id\":\"%d\",\"agent\":\"a\",\"time\":%lld,\"tool\":\"pay\",\"args\":{\"amount\":%d}}", id,
                (long long)time_ms, amount)};
    }
    return payments;
}

TEST(a_rolling_total_is_never_short_and_at_most_a_hundredth_long) {
    struct rig *rig = rig_new(policy_with("per: agent, window: 60s"), true);
    struct payment *payments = random_payments(1);
    size_t blocked = 0;
    for (size_t i = 0; i < STREAM; i++) {
        const struct decision *decision = rig_decide_record(rig, (struct record){.bytes = payments[i].json});
        int64_t least = 0, most = 0, seen = 0;
        for (size_t j = 0; j < i; j++) {
            int64_t age_ms = payments[i].time_ms - payments[j].time_ms;
            least += age_ms <= WINDOW_MS ? payments[j].amount : 0;
            most += age_ms <= WINDOW_MS + WINDOW_MS / 100 ? payments[j].amount : 0;
        }
        ck_assert(decision->duplicate ||
                  (str_to_int(fact_of(decision, "spent"), &seen) && least <= seen && seen <= most));
        blocked += decision->result == RESULT_UNSAT;
        payments[i].amount *= (int64_t)decision->added_count;
    }
    ck_assert(blocked > STREAM / 10 && blocked < STREAM * 9 / 10);
    rig_free(rig);
}

static void assert_same_decision(struct decision a, struct decision b) {
    struct buf one = {0}, other = {0};
    a.local.cached = b.local.cached;
    a.offset = b.offset;
    decision_write_json(&one, &a);
    decision_write_json(&other, &b);
    ck_assert_str_eq(buf_cstr(&one), buf_cstr(&other));
    buf_free(&one);
    buf_free(&other);
}

TEST(batches_and_conflicts_give_the_verdicts_of_one_at_a_time) {
    const char *policy = policy_with("per: agent, window: 60s");
    struct rig *single = rig_new(policy, true), *batched = rig_new(policy, true);
    struct payment *payments = random_payments(2);
    struct error error;
    struct batch batch;
    uint64_t seed = 3;
    for (size_t i = 0; i < STREAM; i++)
        ck_assert(lane_push(batched->lane, &(struct record){.bytes = payments[i].json}, &error));
    for (size_t done = 0; done < STREAM;) {
        ck_assert(lane_settle(batched->lane, 1 + test_random(&seed) % 90, &batch, &error));
        if (test_random(&seed) % 3 == 0)
            continue; // as after a conflict
        for (size_t i = 0; i < batch.count; i++)
            assert_same_decision(batch.decisions[i],
                                 *rig_decide_record(single, (struct record){.bytes = payments[done++].json}));
        memory_ledger_commit(batched->config.ledger, &batch.changes);
        lane_accept(batched->lane);
    }
    rig_free(single);
    rig_free(batched);
}

TEST(a_ledger_restored_from_decisions_decides_as_the_original) {
    const char *policy = policy_with("per: agent, window: 60s");
    struct rig *original = rig_new(policy, true), *restored = rig_new(policy, true);
    struct payment *payments = random_payments(4);
    struct view *view = view_new(restored->config.ledger);
    struct error error;
    for (size_t i = 0; i < STREAM / 2; i++)
        ck_assert(effects_restore(view, &original->settings,
                                  rig_decide_record(original, (struct record){.bytes = payments[i].json}), 1,
                                  &error));
    struct ledger_changes changes = view_changes(view, NOON_MS);
    memory_ledger_commit(restored->config.ledger, &changes);
    for (size_t i = STREAM / 2; i < STREAM; i++)
        assert_same_decision(*rig_decide_record(original, (struct record){.bytes = payments[i].json}),
                             *rig_decide_record(restored, (struct record){.bytes = payments[i].json}));
    view_free(view);
    rig_free(original);
    rig_free(restored);
}
