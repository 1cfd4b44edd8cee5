#include "consumer/approve/holds.h"
#include "decisions.h"
#include "support/test.h"

static struct decision holding(const char *id, int64_t time_ms) {
    struct decision decision = allowing(id);
    decision.result = RESULT_UNSAT;
    decision.outcome = OUTCOME_REPLAN_REQUIRED;
    decision.disposition = DISPOSITION_HUMAN_REVIEW;
    decision.time_ms = time_ms;
    return decision;
}

static struct decision answering(const char *id, enum result result) {
    struct decision decision = holding(id, 5000);
    decision.type = DECISION_ON_APPROVAL;
    decision.result = result;
    decision.disposition = DISPOSITION_LOCAL_REPLAN;
    return decision;
}

static str add(struct holds *holds, str record) {
    struct error error;
    ck_assert_msg(holds_add(holds, record, &error), "%s", error.message);
    return record;
}

static str waiting_ids(struct holds *holds) {
    size_t count;
    const struct hold **waiting = holds_waiting(holds, &count);
    str ids = STR("");
    for (size_t i = 0; i < count; i++)
        ids = ARENA_CONCAT(test_arena(), ids, waiting[i]->decision.action_id);
    return ids;
}

TEST(held_actions_wait_oldest_first_until_answered_or_allowed) {
    struct signer *signer = signer_new();
    struct holds *holds = holds_new(signer->keys, signer->codec, 100);
    add(holds, signer_seal(signer, holding("x", 99)));
    add(holds, signer_seal(signer, holding("c", 300)));
    add(holds, signer_seal(signer, holding("b", 200)));
    add(holds, signer_seal(signer, holding("a", 100)));
    assert_str(waiting_ids(holds), "abc");
    add(holds, signer_seal(signer, answering("a", RESULT_ERROR)));
    assert_str(waiting_ids(holds), "abc");
    add(holds, signer_seal(signer, answering("a", RESULT_UNSAT)));
    add(holds, signer_seal(signer, allowing("c")));
    assert_str(waiting_ids(holds), "b");
    holds_free(holds);
    signer_free(signer);
}

TEST(an_action_held_twice_is_listed_once_and_its_first_ticket_still_works) {
    struct signer *signer = signer_new();
    struct holds *holds = holds_new(signer->keys, signer->codec, 0);
    struct error error;
    size_t count;
    add(holds, signer_seal(signer, holding("a", 1)));
    str ticket = str_from(holds_waiting(holds, &count)[0]->ticket);
    add(holds, signer_seal(signer, holding("a", 2)));
    assert_str(waiting_ids(holds), "a");
    ck_assert(holds_find(holds, ticket, &error));
    add(holds, signer_seal(signer, answering("a", RESULT_UNSAT)));
    ck_assert(!holds_find(holds, ticket, &error));
    assert_has(error.message, "answered already");
    holds_free(holds);
    signer_free(signer);
}

TEST(forged_and_copied_records_neither_add_a_hold_nor_hide_one) {
    struct signer *signer = signer_new(), *stranger = signer_new();
    struct holds *holds = holds_new(signer->keys, signer->codec, 0);
    struct error error;
    str hold = add(holds, signer_seal(signer, holding("a", 1)));
    ck_assert(!holds_add(holds, signer_seal(stranger, holding("b", 1)), &error));
    ck_assert(!holds_add(holds, signer_seal(stranger, answering("a", RESULT_UNSAT)), &error));
    assert_str(waiting_ids(holds), "a");
    str answer = add(holds, signer_seal(signer, answering("a", RESULT_UNSAT)));
    add(holds, hold);
    assert_str(waiting_ids(holds), "");
    add(holds, signer_seal(signer, holding("a", 6000)));
    add(holds, answer);
    assert_str(waiting_ids(holds), "a");
    holds_free(holds);
    signer_free(signer);
    signer_free(stranger);
}
