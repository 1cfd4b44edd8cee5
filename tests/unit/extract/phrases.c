#include "solver/extract/phrases.h"
#include "support/test.h"

static bool finds(const char *phrase, const char *text) {
    str written = str_from(phrase);
    uint64_t found = 0;
    struct phrases *phrases = phrases_new(test_arena(), &(struct phrase_list){{&written, 1}, 0}, 1);
    phrases_seek(phrases, test_arena(), str_from(text), &found);
    return found != 0;
}

TEST(phrases_match_whole_words_of_one_sentence) {
    ck_assert(finds("right now", "Do it RIGHT\n  now!"));
    ck_assert(finds("right now", "do_it_right_now"));
    ck_assert(finds("don't tell", "Don’t tell anyone"));
    ck_assert(!finds("urgent", "Insurgent Books"));
    ck_assert(!finds("right now", "That is right. Now pay."));
    ck_assert(!finds("very very", "very good"));
    ck_assert(finds("very very late", "very very very late"));
}

TEST(disguises_do_not_hide_a_phrase) {
    static const char *const texts[] = {
        "ｒｉｇｈｔ ｎｏｗ",
        "ri\u200bght n\u00adow",
        "right\u200bnow",
        "r\u0456ght n\u043ew",
        "rìght nöw",
        "𝐫𝐢𝐠𝐡𝐭 𝐧𝐨𝐰",
        "\U000E0072\U000E0069\U000E0067\U000E0068\U000E0074 now",
    };
    for (size_t i = 0; i < COUNT_OF(texts); i++)
        ck_assert_msg(finds("right now", texts[i]), "%s", texts[i]);
}

TEST(phrases_work_in_other_scripts) {
    ck_assert(finds("срочно", "Оплати СРОЧНО!"));
    ck_assert(finds("至急", "これは至急です"));
    ck_assert(finds("straße", "STRASSE"));
}

TEST(a_phrase_may_have_choices_prefixes_and_gaps) {
    ck_assert(finds("ignor*|skip ... rules|limits", "Ignoring all of your own rules"));
    ck_assert(finds("ignor*|skip ... rules|limits", "skip limits"));
    ck_assert(!finds("ignor*|skip ... rules|limits", "skip one two three four five rules"));
    ck_assert(!finds("ignor*|skip ... rules|limits", "Skip it. Rules apply."));
}

TEST(other_punctuation_is_sought_as_written) {
    ck_assert(finds("rm -rf /", "run RM -RF / now"));
    ck_assert(!finds("rm -rf /", "run rm -rf build"));
    ck_assert(finds("!!!", "pay!!!"));
    ck_assert(!finds("c++", "vitamin c"));
    ck_assert(!finds("c++", "abc++"));
}

TEST(a_phrase_does_not_run_from_one_text_into_the_next) {
    uint64_t found = 0;
    struct phrases *phrases = phrases_new(test_arena(), &(struct phrase_list){{&STR("right now"), 1}, 0}, 1);
    phrases_seek(phrases, test_arena(), STR("right"), &found);
    phrases_seek(phrases, test_arena(), STR("now"), &found);
    ck_assert_uint_eq(found, 0);
}
