#include "fixture.h"

struct wordings {
    const char *meaning;
    const char *spellings[26];
};

static const struct wordings conditions[] = {
    {"the order value is at least 100 and the order value is at most 1250",
     {"the order value is between one hundred and twelve hundred and fifty",
      "the order value is between a hundred and one thousand two hundred fifty"}},
    {"the refund amount exceeds 1500",
     {"the refund amount exceeds 1,500", "the refund amount is greater than $1,500.00",
      "refund amount is more than 1500 USDC", "THE REFUND AMOUNT IS OVER USD 1500",
      "the refund amount is above 1.5k", "the refund amount > 1500", "the refund exceeds 1500 dollars",
      "the refund's amount is higher than 1500", "the amount of the refund would exceed 1500",
      "refund amounts are in excess of fifteen hundred",
      "the refund amount goes over one thousand five hundred"}},
    {"the refund amount is at least 2000000",
     {"the refund amount is at least $2 million", "the refund amount is greater than or equal to 2M",
      "the refund amount is 2,000,000 or more", "the refund amount is no less than 2000000",
      "the refund amount reaches 2000000", "the refund amount ≥ 2000000"}},
    {"the refund amount is at most 0.05",
     {"the refund amount is at most 0.05 USDC", "the refund amount is no more than .05",
      "the refund amount is 0.05 or less", "the refund amount is less than or equal to 0.05",
      "the refund amount <= 0.05"}},
    {"the refund amount is less than -25",
     {"the refund amount is less than -25", "the refund amount is under -$25",
      "the refund amount is below minus twenty-five", "the refund amount falls below -25"}},
    {"the refund amount does not exceed 0",
     {"the refund amount doesn't exceed zero", "the refund amount is not greater than 0",
      "not the refund amount exceeds 0", "it is not the case that the amount exceeds 0",
      "the refund amount isn’t positive"}},
    {"the refund amount is 1",
     {"the refund amount is one", "the refund amount equals 1", "the refund amount is equal to 1",
      "the refund amount is exactly 1", "the refund amount = 1"}},
    {"the refund amount is 1 or the refund amount is 2",
     {"the refund amount is one of 1, 2", "the refund amount is 1 or 2", "the refund amount is in (1, 2)",
      "the refund amount is 1 or the refund amount is 2"}},
    {"the refund amount is at least 1 and the refund amount is at most 5",
     {"the refund amount is between 1 and 5", "the refund amount is between $1 and $5 inclusive",
      "the refund amount is at least 1 and at most 5", "the refund amount is at least 1 but is at most 5",
      "the refund amount is from 1 to 5"}},
    {"(the refund amount is at least 1 and the refund amount is at most 5) or the urgency is true",
     {"the refund amount is between 1 and 5 or urgency is detected"}},
    {"the daily total plus the refund amount exceeds 900",
     {"the daily total plus the refund amount exceeds 900",
      "the sum of the daily total and the refund amount is over $900",
      "the agent's daily total + the refund amount > 900",
      "(the daily total plus the refund amount) exceeds 900"}},
    {"the refund amount exceeds 0.5 times the order value",
     {"the refund amount exceeds 50 percent of the order value",
      "the refund amount exceeds 50% of the order value", "the refund amount exceeds half the order value",
      "the refund amount exceeds 0.5 times the order value"}},
    {"the refund amount exceeds 2 times the order value minus 5",
     {"the refund amount exceeds twice the order value minus $5",
      "the refund amount exceeds two times the order value - 5"}},
    {"the refund amount exceeds 2 times (the order value minus 5)",
     {"the refund amount exceeds 2 times (the order value minus 5)"}},
    {"the length of the note is less than 20",
     {"the length of the note is less than 20", "the length of the note is under 20 characters",
      "the note is shorter than 20 characters", "the note length is below 20",
      "the note is less than 20 characters long"}},
    {"the status is \"frozen\" or the status is \"in review\"",
     {"the status is one of \"frozen\", \"in review\"", "the status is “frozen” or “in review”",
      "the status is either frozen or in review", "the status is in ['frozen', 'in review']",
      "the status is one of \"frozen\" and \"in review\"", "the status is one of frozen, or in review"}},
    {"not (the status is \"frozen\" or the status is \"active\")",
     {"the status is not one of \"frozen\", \"active\"", "the status is not \"frozen\" or \"active\"",
      "the status is neither \"frozen\" nor \"active\"", "the status is none of \"frozen\", \"active\""}},
    {"the status is not \"missing\"",
     {"the status is not \"missing\"", "the status is not missing", "the status differs from \"missing\"",
      "the status != \"missing\"", "the status is anything other than \"missing\""}},
    {"the status is \"frozen\" and the customer is \"x\"",
     {"the status is \"frozen\" and the customer is \"x\"", "the status is frozen, and the customer is \"x\"",
      "both the status is one of \"frozen\" and the customer is \"x\""}},
    {"the customer is not in the approved payees",
     {"the customer is not in the approved payees", "the customer is not confirmed in the approved payees",
      "the customer is not on the approved payees list", "the customer is not an approved payee",
      "the customer is not one of the approved payees", "the customer does not appear in the approved payees",
      "the customer is outside the approved payees", "the customer is missing from the approved payees"}},
    {"the customer contains \"a \"\"b\"\" # c\"",
     {"the customer contains \"a \"\"b\"\" # c\"", "the customer includes 'a \"b\" # c'"}},
    {"the customer starts with \"a\" or the customer starts with \"b\"",
     {"the customer starts with \"a\" or \"b\"", "the customer begins with one of \"a\", \"b\"",
      "the customer starts with \"a\" or starts with \"b\""}},
    {"the customer does not match \"^\\d+$\"",
     {"the customer does not match \"^\\d+$\"", "the customer does not match the pattern `^\\d+$`"}},
    {"the customer is \"\"", {"the customer is empty"}},
    {"the receipt is true",
     {"the receipt is true", "the receipt is present", "a receipt is attached", "there is a receipt",
      "the refund has a receipt", "the receipt is confirmed", "the receipt is not missing", "receipt"}},
    {"the receipt is false",
     {"the receipt is false", "the receipt is missing", "the receipt is not confirmed", "there is no receipt",
      "no receipt is present", "the refund does not have a receipt", "the receipt has not been provided",
      "not receipt"}},
    {"the note is missing", {"the note is missing", "the note is not given", "no note is provided"}},
    {"the urgency is true or the appeal is true",
     {"urgency is detected or an appeal is detected", "an urgency or an appeal is detected",
      "the action contains urgency or an appeal", "either urgency is true or the appeal is true"}},
    {"the urgency is false and the appeal is false",
     {"neither urgency nor an appeal is detected", "urgency and the appeal are false"}},
    {"the urgency is true and the appeal is true and the receipt is false",
     {"urgency is true, the appeal is true, and the receipt is false"}},
    {"the urgency is true and the appeal is false", {"there is urgency and the appeal is false"}},
    {"(the urgency is true or the appeal is true) and the receipt is false",
     {"(urgency is detected or an appeal is detected) and the receipt is missing"}},
    {"the terms and conditions is false", {"the terms and conditions are false"}},
    {"the terms is true and the not found is true", {"the terms are true and not found is true"}},
    {"the length of stay exceeds 3 times the times used", {"the length of stay exceeds 3 times times used"}},
    {"the 30-day spend exceeds 30", {"the 30-day spend exceeds 30", "the 30 day spend is over thirty"}},
    {"the retention days exceeds 30", {"the retention days exceed 30 days"}},
    {"the fetch count is at least 3", {"the fetch count is at least 3 fetches"}},
    {"the times used modulo 2 is not 0", {"the times used is odd"}},
};

static const struct wordings rules[] = {
    {"If the urgency is true, then the action is not permitted.",
     {"Urgency is not permitted.", "Urgency must not be detected.", "There must be no urgency."}},
    {"If the action count per agent in 5s is at least 2, then the action is not permitted.",
     {"No more than 2 actions may be made within 5 seconds."}},
    {"If not (the consent is present and the consent is true), then the refund is not permitted.",
     {"If the consent is missing, block it.", "A refund requires consent."}},
    {"If the refund amount exceeds 200, then the refund is not permitted.",
     {"If the refund amount exceeds 200, the refund must be rejected",
      "When the refund amount exceeds 200, block the refund.",
      "If the refund amount exceeds 200 then reject it.",
      "If the refund amount exceeds 200, then the action is blocked.",
      "Refunds over $200 are not permitted.",
      "A refund of more than 200 is forbidden.",
      "Refunds exceeding 200 are not allowed.",
      "Refunds that exceed 200 cannot be made.",
      "No refunds above 200 are permitted.",
      "No refund may exceed 200.",
      "Refunds must not exceed $200.",
      "The refund amount may never exceed 200.",
      "The refund amount can't be greater than 200.",
      "A refund is not permitted if the refund amount exceeds 200.",
      "Block refunds over 200.",
      "Deny any refund whose refund amount exceeds 200.",
      "Do not allow refunds with a refund amount over 200.",
      "Agents must not issue refunds over 200.",
      "For refunds, the refund amount shall not exceed 200.",
      "If the action is a refund and the refund amount exceeds 200, block it.",
      "(not (> |refund amount| 200))",
      "Refunds over 200 are denied. # a comment",
      "If the refund amount exceeds 200,\n  # why\n  then the refund is not permitted.",
      "A refund is not permitted\n    if the refund amount exceeds 200.",
      "(not ; why\n(> |refund amount| 200))"}},
    {"If the refund amount is not at most 200, then the refund is not permitted.",
     {"The refund amount must be at most 200.", "The refund amount should be no more than 200.",
      "The refund amount has to be 200 or less.", "The refund amount may be at most 200.",
      "The refund amount is capped at 200.",
      "A refund is not permitted unless the refund amount is at most 200.",
      "Unless the refund amount is at most 200, block the refund.",
      "A refund is permitted only if the refund amount is at most 200.",
      "Refunds are only allowed when the refund amount is at most 200.",
      "Only refunds of at most 200 are permitted.", "Only allow refunds up to 200."}},
    {"If the refund amount exceeds 200 and the receipt is false, then the refund is not permitted.",
     {"If the refund amount exceeds 200, then the receipt must be present.",
      "If the refund amount exceeds 200, the refund requires a receipt.",
      "The receipt must be present if the refund amount exceeds 200.", "Refunds over 200 require a receipt.",
      "Refunds over 200 are blocked unless the receipt is present.",
      "If the refund amount exceeds 200, block the refund, except when there is a receipt."}},
    {"If the receipt is false, then the refund is not permitted.",
     {"A refund requires a receipt.", "Every refund must have a receipt.",
      "Refunds without a receipt are not permitted.", "A receipt is required."}},
    {"If not (the refund amount does not exceed 5 and the refund amount is not less than 0), then the refund "
     "is not permitted.",
     {"The refund amount must not exceed 5 or be negative.",
      "The refund amount must not exceed 5 and must not be negative."}},
    {"If the refund amount exceeds 200, then the refund requires human approval.",
     {"If the refund amount exceeds 200, then the refund requires human approval.",
      "Refunds over 200 need approval.", "Refunds over 200 must be approved by a human.",
      "If the refund amount exceeds 200, require human approval.",
      "If the refund amount exceeds 200, human approval is required.",
      "Human approval is required for refunds over 200.",
      "Refunds over 200 are not permitted without human approval.",
      "Refunds over 200 are blocked unless approved by a human."}},
    {"If the receipt is false, then the refund requires human approval.",
     {"A refund requires human approval unless the receipt is present."}},
    {"If the refund amount exceeds 200, then the refund gets a warning.",
     {"If the refund amount exceeds 200, then warn.", "Warn if the refund amount exceeds 200.",
      "Warn about refunds over 200.", "If the refund amount exceeds 200, issue a warning.",
      "Refunds over 200 are permitted with a warning.",
      "Warn unless the refund amount does not exceed 200."}},
    {"If the urgency is true, then the action is terminally blocked.",
     {"If urgency is detected, then the action is terminally blocked.",
      "If urgency is detected, terminally block the action.",
      "If urgency is detected, block it permanently."}},
    {"If the receipt is true, then the refund is permitted.",
     {"If the receipt is present, then the refund is permitted.",
      "Refunds are allowed if there is a receipt.", "Allow refunds with a receipt."}},
    {"If the urgency is true, then the refund is not permitted.\nIf the urgency is false, then the refund is "
     "permitted.",
     {"A refund is permitted unless urgency is detected.",
      "A refund is permitted if and only if urgency is not detected.",
      "Refunds are allowed provided that there is no urgency."}},
    {"Every refund request is not permitted.",
     {"Refund requests are not permitted.", "No refund request is allowed."}},
    {"Every file deletion or query is not permitted.",
     {"File deletions and queries are prohibited.", "Block all queries or file deletions."}},
    {"Every block is not permitted.", {"Block is not permitted.", "Block blocks."}},
    {"If the destination is a raw IP address, then the fetch is not permitted.",
     {"If the destination is a raw IP address, block the fetch.",
      "The destination must not be an IP address.", "Fetches are blocked when the destination is a raw IP."}},
    {"If the destination does not start with \"https://\", then the fetch is not permitted.",
     {"The destination must start with \"HTTPS://\"."}},
    {"If the destination does not start with \"https://example.com/\", then the fetch is not permitted.",
     {"The destination must start with \"https://Example.com\"."}},
    {"If the target path is not under \"/tmp\", then the file deletion is not permitted.",
     {"The target path must be under \"/tmp/\".", "If the target path is outside \"/var/../tmp\", block it.",
      "The target path must be inside \"/tmp\"."}},
    {"If the payee is \"GB29NWBK60161331926819\", then the transfer is not permitted.",
     {"The payee must not be \"gb29 nwbk 6016 1331 9268 19\"."}},
    {"If the addressee is not in the company domains, then the message is not permitted.",
     {"Every addressee must be in the company domains.",
      "If any addressee is not in the company domains, block the message.",
      "A message is blocked unless all addressees are in the company domains."}},
    {"If the scope is not in the granted scope, then the query is not permitted.",
     {"The scope must be within the granted scope.",
      "If the scope exceeds the granted scope, block the query.",
      "The scope must be a subset of the granted scope.", "The granted scope must include the scope."}},
    {"If the daily total exceeds 5, then the action is not permitted.",
     {"The daily total must not exceed 5."}},
    {"If the customer total exceeds 5, then the refund is not permitted.",
     {"The customer total must not exceed 5."}},
    {"If the fetch count per agent in 1m is at least 3, then the fetch is not permitted.",
     {"No more than 3 fetches may be made within 60 seconds.", "No more than three fetches per minute.",
      "At most 3 fetches are allowed in any 60-second window.",
      "An agent may make at most 3 fetches within 1 minute.", "Fetches are limited to 3 per minute.",
      "More than 3 fetches within 60s are not permitted.",
      "No more than 3 fetches are permitted per agent per minute."}},
    {"If the refund count per customer this day is at least 1, then the refund is not permitted.",
     {"No more than 1 refund may be made per customer per day."}},
    {"If the refund count this run is at least 1, then the refund is not permitted.",
     {"At most one refund per run."}},
    {"If the refund count in 1d is at least 9, then the refund is not permitted.",
     {"No more than 9 refunds may be made within a day across all agents."}},
    {"If the urgency is true and the refund amount is not less than 5, then the refund is not permitted.",
     {"(=> urgency (< |refund amount| 5))",
      "(let ((u urgency) (urgency |refund amount|)) (=> u (< urgency 5)))"}},
    {"If the note is present, then the refund is not permitted.",
     {"If the note is set, prevent the refund.", "A refund is not permissible if the note is set."}},
    {"If not (the status is \"frozen\" or the customer starts with \"A\"), then the refund is not permitted.",
     {"(or (= status frozen) (str.prefixof \"\\u{41}\" customer))"}},
};

// All of a row's sentences go into one policy, which is much quicker than one for each.
static void assert_all_mean(const struct wordings *row, const char *before, const char *after,
                            const char *meaning) {
    struct buf rules_text = {0}, wanted = {0};
    for (size_t i = 0; i < COUNT_OF(row->spellings) && row->spellings[i]; i++) {
        buf_printf(&rules_text, "%zu. %s%s%s\n", i + 1, before, row->spellings[i], after);
        for (str rest = str_from(meaning), line; rest.len;) {
            str_cut(rest, '\n', &line, &rest);
            buf_printf(&wanted, "%s%zu: %.*s", wanted.len ? "\n" : "", i + 1, STR_ARG(line));
        }
    }
    str got = str_from(fixture_meaning(buf_cstr(&rules_text)));
    for (str rest = buf_str(&wanted), line, got_line; rest.len || got.len;) {
        str_cut(rest, '\n', &line, &rest);
        str_cut(got, '\n', &got_line, &got);
        assert_str(got_line, arena_cstr(test_arena(), line));
    }
    buf_free(&rules_text);
    buf_free(&wanted);
}

TEST_LOOP(synonyms_of_a_condition_mean_the_same, COUNT_OF(conditions)) {
    str meaning =
        arena_printf(test_arena(), "If %s, then the refund is not permitted.", conditions[_i].meaning);
    assert_all_mean(&conditions[_i], "If ", ", block the refund.", meaning.ptr);
    assert_all_mean(&conditions[_i], "Refunds are blocked if ", ".", meaning.ptr);
}

TEST_LOOP(synonyms_of_a_rule_mean_the_same, COUNT_OF(rules)) {
    assert_all_mean(&rules[_i], "", "", rules[_i].meaning);
}

TEST_LOOP(an_explained_condition_compiles_to_itself, COUNT_OF(conditions)) {
    str meaning =
        arena_printf(test_arena(), "If %s, then the refund is not permitted.", conditions[_i].meaning);
    assert_all_mean(&(struct wordings){.spellings = {meaning.ptr}}, "", "", meaning.ptr);
}

// A word that the grammar does not know, at each place between two words of each rule.
TEST_LOOP(no_word_is_ever_skipped, COUNT_OF(rules)) {
    str rule = str_from(rules[_i].spellings[0]);
    bool quoted = false;
    for (size_t at = 0; at < rule.len; at++) {
        quoted ^= rule.ptr[at] == '"';
        if (rule.ptr[at] != ' ' || quoted)
            continue;
        str spoilt =
            ARENA_CONCAT(test_arena(), str_slice(rule, 0, at), STR(" seldom"), str_slice(rule, at, rule.len));
        ck_assert_msg(strncmp(fixture_meaning(spoilt.ptr), "p.yaml:2:", 9) == 0, "this compiles: %s",
                      spoilt.ptr);
    }
}
