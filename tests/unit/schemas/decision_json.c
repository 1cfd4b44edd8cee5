#include "schemas/decision_json.h"
#include "schemas/decision_json_skim.h"
#include "support/samples.h"
#include "support/test.h"

TEST(the_parser_and_the_skimmer_both_read_back_what_was_written) {
    struct digest path[2] = {{"first"}, {"second"}};
    for (size_t row = 0; row < (size_t)3 * SAMPLE_DECISIONS; row++) {
        struct decision decision = sample_decision(row), parsed, skimmed;
        struct receipt receipt = {.size = 3, .path = path, .path_count = row % 3, .redacted = row % 2};
        decision.receipt = row % 3 ? &receipt : NULL;
        decision.policy = STR("a\\\":b\\");
        str text = sample_json(&decision);
        struct error error;
        ck_assert(decision_from_json(test_arena(), json_parse(test_arena(), text, &error), &parsed, &error));
        ck_assert(decision_skim_json(test_arena(), text, &skimmed));
        assert_str(sample_json(&parsed), text.ptr);
        assert_str(sample_json(&skimmed), text.ptr);
    }
}

TEST(a_later_version_is_refused_by_name) {
    struct decision decision = sample_decision(0);
    struct error error;
    str text = sample_json(&decision);
    *strchr(text.ptr, '1') = '2';
    ck_assert(!decision_from_json(test_arena(), json_parse(test_arena(), text, &error), &decision, &error));
    assert_has(error.message, "\"version\" is not 1");
}
