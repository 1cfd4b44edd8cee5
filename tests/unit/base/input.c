#include "base/input.h"

#include "base/yaml_tree.h"
#include "support/test.h"

#include <zlib.h>

static const str saved_forms[] = {
    STR_INIT("a\xC3\xA9\n\nb\n"),
    STR_INIT("\xEF\xBB\xBF"
             "a\xC3\xA9\r\n\r\nb"),
    STR_INIT("a\xC3\xA9\r\rb\r"),
    STR_INIT("\xFF\xFE"
             "a\0\xE9\0\r\0\n\0\r\0\n\0b\0"),
    STR_INIT("\0a\0\xE9\0\n\0\n\0b"),
};

TEST_LOOP(a_text_file_reads_the_same_however_it_was_saved, 2 * COUNT_OF(saved_forms)) {
    str content = saved_forms[_i / 2], text;
    const char *path = test_file("saved", content);
    if (_i % 2) {
        gzFile file = gzopen(path, "wb");
        gzwrite(file, content.ptr, (unsigned)content.len);
        gzclose(file);
    }
    struct error error;
    ck_assert_msg(input_read_text(path, test_arena(), &text, &error), "%s", error.message);
    assert_str(text, "aé\n\nb\n");
}

TEST(a_legacy_code_page_and_a_cut_archive_are_named) {
    struct error error;
    str text;
    ck_assert(!input_read_text(test_file("latin", STR("ok\ncaf\xE9\n")), test_arena(), &text, &error));
    assert_has(error.message, "latin:2:4: byte 0xE9 is not UTF-8");
    ck_assert(!input_read_text(test_file("cut", STR("\x1F\x8B\x08\0\0\0")), test_arena(), &text, &error));
    assert_has(error.message, "cut short");
}

TEST(a_long_line_is_cut_and_the_next_one_is_whole) {
    enum { LONG = 1000000 };
    str filler = {memset(arena_alloc(test_arena(), LONG), 'x', LONG), LONG};
    struct error error;
    struct input_line line;
    struct input *input =
        input_open(test_file("long", ARENA_CONCAT(test_arena(), filler, STR("\nnext"))), &error);
    ck_assert(input_line(input, 10, &line, &error) && line.length == LONG && line.text.len == 10);
    ck_assert(input_line(input, 10, &line, &error) && str_is(line.text, "next") && !line.end);
    ck_assert(input_line(input, 10, &line, &error) && line.end);
    input_close(input);
}

TEST(yaml_keeps_places_and_refuses_a_repeated_key) {
    struct error error;
    const struct yaml *root = yaml_parse(test_arena(), "f", STR("a: &x [1, '2']\nb: *x\nc:\n"), &error);
    ck_assert_uint_eq(yaml_get(root, "b")->count, 2);
    ck_assert_int_eq(yaml_get(root, "c")->key->line, 3);
    ck_assert(yaml_is_null(yaml_get(root, "c")));
    ck_assert_ptr_null(yaml_parse(test_arena(), "f", STR("a: 1\na: 2\n"), &error));
    ck_assert_str_eq(error.message, "f:2:1: this key is repeated: a");
}
