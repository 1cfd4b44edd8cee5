#include "fixture.h"

// A rule, and a part of its error.
static const char *const refusals[][2] = {
    {"If the refund amont exceeds 5, block it.",
     "p.yaml:2:10: rule 1: nothing is called \"refund amont\"; did you mean \"refund amount\"? [If the "
     "refund amont exceeds 5, block it.]"},
    {"If the refund amount exceds 5, block it.", "did you mean \"exceed"},
    {"If the amount exceeds 5, block it.", "amount\"?"},
    {"The payee must be in the aproved payees.", "did you mean \"approved payees\"?"},
    {"Refnds are not permitted.", "did you mean \"refund\"?"},
    {"A refund is not permited.", "did you mean \"permitted\"?"},
    {"If the status is \"frozn\", block it.", "did you mean frozen?"},
    {"If the refund amount exceeds 5 on weekends, block it.", "p.yaml:2:34: "},
    {"If the refund amount exceeds 5, block it politely.",
     "expected the end of the rule, but found \"politely\""},
    {"Refunds are blocked. Fetches are blocked.", "a line holds one rule"},
    {"The refund amount is at most 5.", "only states a fact"},
    {"If the customer is bob, block it.", "text in quotes"},
    {"If the customer is \"bob, block it.", "never closed"},
    {"If the refund amount exceeds\u200B 5, block it.", "U+200B"},
    {"If urgency is true and the appeal is true or the receipt is false, block it.",
     "\"and\" is mixed with \"or\""},
    {"If the receipt is false and urgency or an appeal is detected, block it.",
     "\"and\" is mixed with \"or\""},
    {"If the refund amount is over 1 and under 5 or over 9, block it.", "\"and\" is mixed with \"or\""},
    {"If the action is a refund and urgency is true or the appeal is true, block it.",
     "\"and\" is mixed with \"or\""},
    {"If the refund amount is not over 5 or under 1, block it.", "\"not\" reaches"},
    {"The refund amount must not be over 1 and under 5.", "\"not\" reaches"},
    {"If urgency or an appeal is not detected, block it.", "which of these flags"},
    {"If urgency and the appeal is false, block it.", "which of these flags"},
    {"Refunds are blocked only if urgency is detected.", "\"only if\" goes with"},
    {"Refunds require approval only if urgency is detected.", "\"only if\" goes with"},
    {"If the receipt is present, the refund is not blocked.", "no rule can lift another"},
    {"Refunds under 5 do not require approval.", "no rule can lift another"},
    {"Refunds are permitted with a warning unless urgency is detected.", "lifts the warning"},
    {"Only refunds are permitted.", "what \"only\" rules out"},
    {"No refund is blocked.", "\"no\" and \"only\""},
    {"The refund amount may be over 5.", "no wording goes on with \"over\""},
    {"If the refund amount exceeds 5, block the fetch.",
     "the kind \"fetch\" has no variable \"refund amount\""},
    {"If the customer total exceeds 5, block the fetch.", "the kind \"fetch\" has no variable \"customer\""},
    {"The refund amount must not exceed the transfer amount.", "no kind of action has both"},
    {"If the transfer exceeds 5, block the refund.", "different kinds"},
    {"Fetches over 5 are not permitted.", "\"fetch amount\""},
    {"Refunds and transfers over 5 are not permitted.", "p.yaml:2:"},
    {"Refunds over €5 are not permitted.", "\"refund amount\" is not in €"},
    {"Refunds over 5 ETH are not permitted.", "\"refund amount\" is not in eth"},
    {"The daily total must not exceed 5 EUR.", "\"refund amount\" is not in eur"},
    {"The fee in cents must not exceed $5.", "\"fee in cents\" is not in $"},
    {"The fetch count must not exceed $5.", "\"fetch count\" is not in $"},
    {"The length of the note must not exceed $5.", "nothing here is known to be in $"},
    {"The retention days must not exceed 5 weeks.", "\"weeks\""},
    {"The order value must be between $5 and €9.", "different units"},
    {"The order value must not exceed $5.\nThe order value must exceed €1.",
     "rule 2: \"order value\" is in $ elsewhere"},
    {"The refund amount must not exceed 80%.", "percent of what?"},
    {"The refund amount must not exceed 1,50.", "cannot read the number 1,50"},
    {"The refund amount must not exceed 0,500.", "cannot read the number 0,500"},
    {"The refund amount must not exceed 1.500,00.", "cannot read the number"},
    {"The refund amount must not exceed 1 500.", "\"500\""},
    {"The refund amount must not exceed 5m.", "\"m\""},
    {"The refund amount must not exceed 100000000000000000000.", "cannot read the number"},
    {"The refund amount must be 10-20.", "p.yaml:2:"},
    {"The refund amount must be one of 100,200.", "several values"},
    {"The refund amount must be between 9 and 1.", "lower end first"},
    {"The refund amount must exceed 5 divided by zero.", "divisor"},
    {"The customer must exceed 5.", "needs a number"},
    {"The refund amount must be \"5\".", "cannot be compared"},
    {"The customer must be under \"/tmp\".", "a path variable"},
    {"The customer must be a raw IP address.", "a url variable"},
    {"The target path must be under \"tmp\".", "start with a slash"},
    {"The destination must not be \"example.com/a\".", "whole URL"},
    {"The destination must end with \".example.com\".", "path and query"},
    {"The customer must match \"(\".", "bad pattern"},
    {"If the daily total is missing, block it.", "always present"},
    {"If every addressee is in the company domains, block it.", "can only mean \"any\""},
    {"Messages are blocked unless any addressee is in the company domains.", "can only mean \"every\""},
    {"If no addressee is in the company domains, block it.", "can only mean \"any\""},
    {"No more than 1.5 fetches per day.", "must be whole"},
    {"No more than 3 fetches may be made.", "a window"},
    {"No more than 3 fetches within a month.", "months differ"},
    {"No more than 3 fetches within 0 seconds.", "a window lasts"},
    {"No more than 3 fetches per customer per day.", "has no variable \"customer\""},
    {"Refunds are limited to 300 per day.", "p.yaml:2:"},
    {"1. Refunds are blocked.\nRule 1: Fetches are blocked.",
     "p.yaml:3:11: rule 1: line 2 has this label already"},
    {"2. Refunds are blocked.\nFetches are blocked.", "line 2 has this label already"},
    {"Refunds are blocked.\nunless urgency is detected.", "p.yaml:3:"},
    {"If urgency is detected,\n  then blok it.", "p.yaml:3:10: "},
    {"(> refund amount 5)", "between bars"},
    {"(> |refund amont| 5)", "did you mean refund amount?"},
    {"(> |refund amount| 5", "closing parenthesis is missing"},
    {"(> |refund amount| 5))", "closes nothing"},
    {"(+ |refund amount| 5)", "true or false"},
    {"(and urgency 5)", "operand 2"},
    {"(not urgency appeal)", "too many"},
    {"(= (mod |refund amount| 2) 1)", "whole numbers"},
    {"(= (div |times used| 0) 1)", "divisor"},
    {"(let (x 1) true)", "write it like"},
    {"(let ((x true) (y x)) y)", "no variable is called \"x\""},
    {"(forall ((x Int)) true)", "none of the SMT-LIB functions"},
    {"(not urgency) (assert false)", "p.yaml:2:"},
};

TEST_LOOP(what_is_unknown_or_ambiguous_is_refused_with_its_cause, COUNT_OF(refusals)) {
    const char *error = fixture_meaning(refusals[_i][0]);
    assert_has(error, "p.yaml:");
    assert_has(error, refusals[_i][1]);
}

static const char *repeated(const char *start, const char *open, const char *middle, const char *close,
                            int times) {
    struct buf text = {0};
    buf_add_cstr(&text, start);
    for (int i = 0; i < 2 * times + 1; i++)
        buf_add_cstr(&text, i < times ? open : i == times ? middle : close);
    const char *meaning = fixture_meaning(buf_cstr(&text));
    buf_free(&text);
    return meaning;
}

TEST(nesting_and_length_have_limits) {
    assert_has(repeated("Warn if ", "(", "urgency is true", ")", 30), "1: If the urgency is true,");
    assert_has(repeated("Warn if ", "(", "urgency is true", ")", 33), "limit of 32 levels");
    assert_has(repeated("Warn if ", "not ", "urgency is true", "", 1000), "limit of 32 levels");
    assert_has(repeated("", "(not ", "urgency", ")", 33), "limit of 32 levels");
    assert_has(repeated("Warn if 1 < ", "order value + ", "1", "", 300), "one within another");
    assert_has(repeated("Warn if ", "urgency or ", "urgency", "", 2000), "limit of 4000 words");
}

TEST(a_term_that_doubles_at_each_level_is_refused) {
    struct buf text = {0};
    buf_add_cstr(&text, "(> 1 ");
    for (int i = 0; i < 61; i++)
        buf_add_cstr(&text, i < 30 ? "(abs " : i == 30 ? "|order value|)" : ")");
    assert_has(fixture_meaning(buf_cstr(&text)), "limit of 20000 operations");
    buf_free(&text);
}
