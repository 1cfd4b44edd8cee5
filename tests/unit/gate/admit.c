#include "consumer/gate/admit.h"
#include "consumer/gate/bookmark.h"
#include "decisions.h"
#include "support/test.h"

static enum admission admission(struct signer *signer, const char *tool, struct decision decision) {
    struct receipt_checker *checker = receipt_checker_new(signer->keys);
    struct error error;
    str pattern = str_from(tool);
    enum admission result = admit(checker, (struct str_list){&pattern, tool != NULL}, 0, &decision, &error);
    receipt_checker_free(checker);
    return result;
}

static struct decision signed_by(struct signer *signer, struct decision decision) {
    return signer_read(signer, signer_seal(signer, decision));
}

TEST(only_a_first_allowance_of_one_of_the_gates_tools_is_admitted) {
    struct signer *signer = signer_new();
    struct decision fine = signed_by(signer, allowing("a"));
    ck_assert(admission(signer, NULL, fine) == ADMISSION_PROVEN);
    ck_assert(admission(signer, "pa*", fine) == ADMISSION_PROVEN);
    ck_assert(admission(signer, "pa", fine) == ADMISSION_NOT_OURS);

    struct decision others[] = {allowing("a"), allowing("a"), allowing("a"), allowing("a")};
    others[0].duplicate = true;
    others[1].type = DECISION_ON_REPORT;
    others[2].outcome = OUTCOME_REPLAN_REQUIRED;
    others[3].result = RESULT_SATISFIABLE;
    for (size_t i = 0; i < COUNT_OF(others); i++)
        ck_assert(admission(signer, NULL, signed_by(signer, others[i])) == ADMISSION_NOT_OURS);
    signer_free(signer);
}

TEST(an_unsigned_foreign_moved_or_redacted_decision_is_refused) {
    struct signer *signer = signer_new(), *stranger = signer_new();
    ck_assert(admission(signer, NULL, allowing("a")) == ADMISSION_REFUSED);
    ck_assert(admission(signer, NULL, signed_by(stranger, allowing("a"))) == ADMISSION_REFUSED);

    struct decision moved = allowing("a");
    moved.partition = 1;
    ck_assert(admission(signer, NULL, signed_by(signer, moved)) == ADMISSION_REFUSED);

    struct decision redacted = signed_by(signer, allowing("a"));
    struct receipt receipt = *redacted.receipt;
    receipt.redacted = true;
    redacted.receipt = &receipt;
    ck_assert(admission(signer, NULL, redacted) == ADMISSION_REFUSED);
    signer_free(signer);
    signer_free(stranger);
}

TEST(no_change_of_one_byte_gets_another_execution_admitted) {
    struct signer *signer = signer_new();
    str record = signer_seal(signer, allowing("a"));
    for (size_t i = 0; i < record.len; i++) {
        char *copy = arena_cstr(test_arena(), record);
        copy[i] ^= 2;
        struct decision decision;
        struct error error;
        if (decision_decode(signer->codec, test_arena(), (str){copy, record.len}, &decision, &error))
            ck_assert_msg(admission(signer, NULL, decision) != ADMISSION_PROVEN, "byte %zu", i);
    }
    signer_free(signer);
}

static struct decision numbered(int64_t sequence, int64_t time_ms) {
    struct receipt *receipt = ARENA_NEW(test_arena(), struct receipt);
    receipt->first_sequence = sequence;
    return (struct decision){.time_ms = time_ms, .receipt = receipt};
}

TEST(a_bookmark_covers_all_that_was_begun_and_nothing_new_whatever_the_clock_does) {
    enum { COUNT = 60 };
    uint64_t seed = 6;
    struct decision decisions[COUNT];
    struct bookmark bookmark = {0};
    for (int i = 0; i < COUNT; i++) {
        decisions[i] = numbered(i, (int64_t)(test_random(&seed) % 20));
        ck_assert(!bookmark_covers(&bookmark, &decisions[i]));
        struct buf text = {0};
        bookmark = bookmark_begin(bookmark, &decisions[i]);
        bookmark_write(&bookmark, &text);
        ck_assert(bookmark_parse(buf_str(&text), &bookmark) && bookmark.begun);
        buf_free(&text);
        for (int earlier = 0; earlier <= i; earlier++)
            ck_assert(bookmark_covers(&bookmark, &decisions[earlier]));
    }
    struct decision renumbered = numbered(0, 20);
    ck_assert(!bookmark_covers(&bookmark, &renumbered));
}

TEST(another_programs_offset_metadata_is_no_bookmark) {
    struct bookmark bookmark;
    ck_assert(bookmark_parse(STR(""), &bookmark) && !bookmark.begun && bookmark.next_sequence == 0);
    ck_assert(!bookmark_parse(STR("v2 1 2 idle"), &bookmark));
    ck_assert(!bookmark_parse(STR("v1 1 2"), &bookmark));
    ck_assert(!bookmark_parse(STR("v1 x 2 idle"), &bookmark));
}
