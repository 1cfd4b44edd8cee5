#include "fixture.h"
#include "support/test.h"

#define LIMITS                                                                                               \
    RULES RULE("The amount must be at most 250.")                                                            \
        RULE("The daily total plus the amount must be at most 600.") RULE("The amount must exceed zero.")    \
            RULE("The payee must be in the payees.")

static const struct {
    const char *policy, *total, *args, *hints;
} hints[] = {
    {LIMITS, "0", "'amount':300,'to':'acme-ops'", "The amount may be at most 250."},
    {LIMITS, "400.3", "'amount':300,'to':'acme-ops'", "The amount may be at most 199.7 today."},
    {LIMITS, "600", "'amount':1,'to':'acme-ops'", ""},
    {LIMITS, "0", "'amount':-5,'to':'acme-ops'", "The amount may be more than 0 and at most 250."},
    {LIMITS, "0", "'amount':1,'to':'x'", "The payee may be any in the payees."},
    {LIMITS, "0", "'amount':300,'to':'x'",
     "The payee may be any in the payees. The amount may be at most 250."},
    {LIMITS, "0", "'amount':300", ""},
    {LIMITS RULE("If the payee is \"globex-ops\", then the payment is not permitted."), "0",
     "'amount':1,'to':'x'", ""},
    {LIMITS RULE("The amount must not be between 50 and 60."), "0", "'amount':300,'to':'acme-ops'",
     "The amount may be at most 250 and more than 60."},
    {LIMITS RULE("If an urgency is detected and the amount exceeds 10, then the payment is not permitted."),
     "0", "'amount':20,'to':'acme-ops','note':'urgent'", ""},
    {RULES RULE("If the amount exceeds 9, then the payment is terminally blocked."), "0", "'amount':10", ""},
    {RULES RULE("The amount must be less than 100."), "0", "'amount':100",
     "The amount may be less than 100."},
    {RULES RULE("3 times the amount must be at most 100."), "0", "'amount':34",
     "The amount may be at most 33.333333."},
    {RULES RULE("The amount must not exceed 80 percent of the price."), "0", "'amount':41,'price':50",
     "The amount may be at most 40."},
    {RULES RULE("2 times the copies must be less than 9."), "0", "'amount':1,'copies':7",
     "The copies may be at most 4."},
    {RULES RULE("(= (mod copies 2) 1)"), "0", "'amount':1,'copies':4", "The copies may be 3."},
    {RULES RULE("The copies must be at most 4."), "0", "'copies':7",
     ""}, // what it adds to the total is unknown
    {"default: deny\n" RULES RULE("If the amount is at most 20, then the payment is permitted."), "0",
     "'amount':21", "The amount may be at most 20."},
};

TEST_LOOP(a_hint_says_only_what_would_pass, COUNT_OF(hints)) {
    struct fixture fixture = fixture_open(hints[_i].policy);
    fixture.total = hints[_i].total;
    fixture_decide(&fixture, hints[_i].args);
    ck_assert_int_ne(fixture.verdict.result, RESULT_SAT);
    ck_assert_str_eq(fixture_hints(&fixture), hints[_i].hints);
    fixture_close(&fixture);
}

TEST(a_hint_does_not_count_on_the_approval_of_another_action) {
    struct fixture fixture =
        fixture_open(LIMITS RULE("If the amount exceeds 100, then the payment requires human approval."));
    fixture.approved = true;
    fixture_decide(&fixture, "'amount':300,'to':'acme-ops'");
    ck_assert_str_eq(fixture_hints(&fixture), "The amount may be at most 100.");
    fixture_close(&fixture);
}
