#include "fixture.h"
#include "support/test.h"

static const struct {
    const char *policy;
    struct {
        const char *args, *verdict;
    } cases[6];
} results[] = {
    // Every broken or warning rule is named, in order.
    {RULES RULE("The amount must be at most 250.") RULE("If the amount exceeds 100, then warn.")
         RULE("The payee must be in the payees."),
     {{"'amount':100,'to':'acme-ops'", "SAT"},
      {"'amount':250,'to':'acme-ops'", "SAT 2"},
      {"'amount':250.000000000000000001,'to':'x'", "UNSAT 1 2 3"},
      {"'amount':300", "UNSAT 1 2"},
      {"", "SATISFIABLE 1 3 ?amount ?payee"}}},
    // An unknown that cannot matter is not missed.
    {RULES RULE("If the amount exceeds 100 and the length of the note is less than 5, then the payment is "
                "not permitted.") RULE("(or (> price 0) (<= price 0))"),
     {{"'amount':100", "SAT"},
      {"'amount':101", "SATISFIABLE 1 ?note"},
      {"'amount':101,'note':'éééé'", "UNSAT 1"}}},
    // No one rule is surely broken, but every completion breaks one.
    {RULES RULE("The price must exceed the amount.") RULE("The price must be less than 50."),
     {{"'amount':50", "UNSAT 1 2"}, {"'amount':49", "SATISFIABLE 1 2 ?price"}}},
    // A missing value keeps to its list and the assumptions; an unreadable one need not.
    {"assume: The price is at least zero.\n" RULES RULE("The status must be one of \"open\", \"shut\".")
         RULE("The price must be at least -5."),
     {{"", "SAT"},
      {"'status':'ajar'", "SATISFIABLE 1 ?status"},
      {"'price':'lots'", "SATISFIABLE 2 ?price"},
      {"'price':-1", "IMPOSSIBLE assumption_contradicted"}}},
    // An assumption still holds of what was read beside an unreadable value.
    {"assume: (and (>= price 0) (>= amount 0))\n" RULES RULE("The amount must be at most 250."),
     {{"'price':'lots','amount':-1", "IMPOSSIBLE assumption_contradicted"},
      {"'price':'lots','amount':1", "SAT"}}},
    // Another kind's assumptions and unknowns change nothing.
    {"assume: (and (> depth 1) (< depth 1))\n" RULES RULE("The depth must be at most 3.")
         RULE("The amount must be at most 250."),
     {{"'amount':1", "SAT"}, {"", "SATISFIABLE 2 ?amount"}}},
    // An absent value breaks no rule, whichever way it is put; an unreadable one is unknown.
    {RULES RULE("The tip must be at most 5.")
         RULE("If the tip is less than 1, then the payment is not permitted."),
     {{"", "SAT"}, {"'tip':null", "SAT"}, {"'tip':0", "UNSAT 2"}, {"'tip':'some'", "SATISFIABLE 1 2 ?tip"}}},
    // An empty list does not switch off the rest of a rule.
    {RULES RULE("If the size exceeds 9 or the amount exceeds 100, then the payment is not permitted."),
     {{"'sizes':[1,9],'amount':1", "SAT"},
      {"'sizes':[1,10,'x'],'amount':1", "UNSAT 1"},
      {"'sizes':[1,'x'],'amount':1", "SATISFIABLE 1 ?size"},
      {"'sizes':[],'amount':1", "SAT"},
      {"'sizes':[],'amount':101", "UNSAT 1"}}},
    // Each element may have a permit while the list has none.
    {"default: deny\n" RULES RULE("If the size exceeds 5, then the payment is permitted.")
         RULE("If the size is at most 5, then the payment is permitted."),
     {{"'sizes':[6,7]", "SAT"},
      {"'sizes':[5,6]", "UNSAT not_permitted"},
      {"", "SATISFIABLE not_permitted ?size"}}},
    // A permit overrides nothing.
    {RULES RULE("If the amount is less than 10, then the payment is permitted.")
         RULE("The payee must be in the payees."),
     {{"'amount':1,'to':'x'", "UNSAT 2"},
      {"'amount':1", "IMPOSSIBLE 2 ?payee"},
      {"'amount':10", "SATISFIABLE 2 ?payee"}}},
    // Tests of one unknown text bear on each other.
    {RULES RULE("The folder must be under \"/tmp/a\".") RULE("The folder must not be under \"/tmp\"."),
     {{"", "UNSAT 1 2"}}},
    {RULES RULE("If the payee is \"acme-ops\" and the payee is not in the payees, then the payment is not "
                "permitted."),
     {{"", "SAT"}}},
    // What does not fit a decimal goes to Z3, and is never rounded.
    {RULES RULE("(<= (* amount price) 0)") RULE("(> (* 3 (/ amount 3)) 0)"),
     {{"'amount':1e-18,'price':1e-18", "UNSAT 1"},
      {"'amount':9e19,'price':9e19", "UNSAT 1"},
      {"'amount':1e-18,'price':-9e19", "SAT"}}},
    // `mod` is never negative.
    {RULES RULE("(= (mod copies 2) 1)") RULE("(>= (div copies 2) (- 1))"),
     {{"'copies':-1", "SAT"}, {"'copies':-3", "UNSAT 2"}}},
};

TEST_LOOP(results_are_those_of_the_policy_format, COUNT_OF(results)) {
    struct fixture fixture = fixture_open(results[_i].policy);
    for (size_t i = 0; results[_i].cases[i].args; i++)
        ck_assert_str_eq(fixture_decide(&fixture, results[_i].cases[i].args), results[_i].cases[i].verdict);
    fixture_close(&fixture);
}

TEST(an_approval_lifts_only_approval_rules) {
    struct fixture fixture =
        fixture_open(RULES RULE("If the amount exceeds 100, then the payment requires human approval.")
                         RULE("If the amount exceeds 900, then the payment is terminally blocked."));
    ck_assert_str_eq(fixture_decide(&fixture, "'amount':101"), "UNSAT 1");
    ck_assert(fixture.verdict.awaits_approval && !fixture.verdict.terminal);
    ck_assert_str_eq(fixture_decide(&fixture, "'amount':901"), "UNSAT 1 2");
    ck_assert(!fixture.verdict.awaits_approval && fixture.verdict.terminal);
    fixture.approved = true;
    ck_assert_str_eq(fixture_decide(&fixture, "'amount':101"), "SAT");
    ck_assert_str_eq(fixture_decide(&fixture, "'amount':901"), "UNSAT 2");
    ck_assert_str_eq(fixture_decide(&fixture, ""), "SATISFIABLE 2 ?amount");
    ck_assert(!fixture.verdict.terminal);
    fixture_close(&fixture);
}

TEST(z3_is_asked_once_per_region) {
    struct fixture fixture = fixture_open(RULES RULE("The daily total plus the amount must be at most 600."));
    fixture_decide(&fixture, "'amount':1");
    ck_assert(!fixture.verdict.cached);
    struct facts first = fixture.facts;
    fixture.total = "599";
    fixture_decide(&fixture, "'amount':1");
    ck_assert(fixture.verdict.cached && local_same_region(fixture.local, &first, &fixture.facts));
    fixture.total = "599.01";
    ck_assert_str_eq(fixture_decide(&fixture, "'amount':1"), "UNSAT 1");
    ck_assert(!fixture.verdict.cached && !local_same_region(fixture.local, &first, &fixture.facts));
    fixture_close(&fixture);
}

TEST(a_reason_gives_the_values_at_fault_and_stays_short) {
    struct fixture fixture =
        fixture_open(RULES RULE("The size must be at most 9.") RULE("The note must not contain \"x\"."));
    char *note = memset(arena_zalloc(test_arena(), 100001, 1), 'x', 100000);
    fixture_decide(&fixture, arena_printf(test_arena(), "'sizes':[1,12,3],'note':'%s'", note).ptr);
    assert_str(fixture.verdict.reasons[0].message, "The size must be at most 9. (size includes 12)");
    ck_assert_uint_lt(fixture.verdict.reasons[1].message.len, 200);
    fixture_close(&fixture);
}

TEST(lists_with_too_many_combinations_block) {
    struct fixture fixture = fixture_open(RULES RULE("The size must be at most the weight."));
    struct buf ones = {0};
    for (int i = 0; i < 1001; i++)
        buf_add_cstr(&ones, i ? ",1" : "1");
    const char *args =
        arena_printf(test_arena(), "'sizes':[%s],'weights':[%s]", buf_cstr(&ones), buf_cstr(&ones)).ptr;
    ck_assert_str_eq(fixture_decide(&fixture, args), "ERROR lists_too_long");
    buf_free(&ones);
    fixture_close(&fixture);
}

TEST(a_solver_that_runs_out_of_work_blocks) {
    struct fixture fixture =
        fixture_open(RULES RULE("(or (> (+ price amount) 0) (< (- price amount) 1) (> price amount))"));
    local_free(fixture.local);
    fixture.local = local_new(fixture.policy, 1);
    ck_assert_str_eq(fixture_decide(&fixture, ""), "ERROR solver_gave_up");
    fixture_close(&fixture);
}

TEST(rules_that_are_filed_under_a_text_decide_as_the_whole_policy_does) {
    str rules = STR(RULES RULE("The payee must be in the payees."));
    for (int i = 0; i < 12; i++)
        rules = arena_printf(
            test_arena(),
            "%s  If the note is \"n%d\" and the amount exceeds %d, then the payment is not permitted.\n"
            "  If the amount exceeds %d and the payee is \"%s\", then warn.\n",
            rules.ptr, i % 5, 10 * i, 7 * i, i % 2 ? "acme-ops" : "globex-ops");
    struct fixture fixture = fixture_open(rules.ptr);
    static const char *const notes[] = {"'n0'", "'n3'", "'other'", "null"}, *const payees[] = {"'acme-ops'",
                                                                                               "'x'", "null"};
    for (size_t i = 0; i < 24; i++) {
        fixture_decide(&fixture, arena_printf(test_arena(), "'amount':%zu,'note':%s,'to':%s", 5 * i,
                                              notes[i % 4], payees[i % 3])
                                     .ptr);
        struct verdict plain, *fast = &fixture.verdict;
        local_check_plain(fixture.local, &fixture.facts, false, test_arena(), &plain);
        ck_assert_int_eq(fast->result, plain.result);
        ck_assert_uint_eq(fast->rules.count, plain.rules.count);
        for (size_t j = 0; j < plain.rules.count; j++)
            ck_assert_uint_eq(fast->rules.items[j], plain.rules.items[j]);
    }
    fixture_decide(&fixture, "'amount':99,'note':'n3','to':'acme-ops'");
    ck_assert_str_eq(fixture_hints(&fixture), "The amount may be at most 30.");
    fixture_close(&fixture);
}
