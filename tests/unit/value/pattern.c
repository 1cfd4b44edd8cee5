#include "solver/value/pattern.h"
#include "support/test.h"

static enum pattern_result find_once(const char *source, str text, str *found) {
    struct error error;
    struct pattern *pattern = pattern_compile(str_from(source), &error);
    ck_assert_ptr_nonnull(pattern);
    size_t position = 0;
    enum pattern_result result = pattern_find(pattern, text, &position, found);
    pattern_free(pattern);
    return result;
}

TEST(a_pattern_yields_its_first_group_or_the_whole_match) {
    str found;
    ck_assert_int_eq(find_once("INV-(\\d+)(x)?(y)?", STR("see INV-42xy"), &found), PATTERN_MATCH);
    assert_str(found, "42");
    ck_assert_int_eq(find_once("INV-\\d+", STR("see INV-42"), &found), PATTERN_MATCH);
    assert_str(found, "INV-42");
    ck_assert_int_eq(find_once("(a)|b", STR("b"), &found), PATTERN_MATCH);
    assert_str(found, "");
}

TEST(a_dollar_does_not_match_before_a_final_newline) {
    str found;
    ck_assert_int_eq(find_once("^ok$", STR("ok\n"), &found), PATTERN_NO_MATCH);
}

TEST(empty_matches_move_on_by_whole_characters) {
    struct error error;
    struct pattern *pattern = pattern_compile(STR("x*"), &error);
    size_t position = 0, count = 0;
    for (str found; pattern_find(pattern, STR("éa"), &position, &found) == PATTERN_MATCH;)
        count++;
    ck_assert_uint_eq(count, 3);
    pattern_free(pattern);
}

TEST(exponential_and_quadratic_searches_give_up) {
    enum { LEN = 100000 };
    char *text = memset(arena_alloc(test_arena(), LEN), 'a', LEN);
    text[LEN - 1] = '!';
    str found;
    ck_assert_int_eq(find_once("^(a+)+$", (str){text + LEN - 60, 60}, &found), PATTERN_GAVE_UP);
    ck_assert_int_eq(find_once("a*+[bc]", (str){text, LEN}, &found), PATTERN_GAVE_UP);
}

TEST(a_bad_pattern_says_where) {
    struct error error;
    ck_assert_ptr_null(pattern_compile(STR("a(b"), &error));
    assert_has(error.message, "closing parenthesis");
}
