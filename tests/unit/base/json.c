#include "base/json_write.h"
#include "support/test.h"

#include <yajl/yajl_parse.h>

static str rewritten(const char *text, void (*write)(struct buf *, const struct json *)) {
    struct error error;
    const struct json *value = json_parse(test_arena(), str_from(text), &error);
    ck_assert_msg(value, "%s", error.message);
    struct buf out = {0};
    write(&out, value);
    str copy = arena_copy(test_arena(), buf_str(&out));
    buf_free(&out);
    return copy;
}

static const char *refusal(str text) {
    struct error *error = ARENA_NEW(test_arena(), struct error);
    ck_assert_ptr_null(json_parse(test_arena(), text, error));
    return error->message;
}

TEST(numbers_and_strings_come_back_as_they_were) {
    assert_str(
        rewritten(" {\"a\": [1.50, 1e400, null, {}], \"b[\": \"x\\u0000\\\"\\ud83d\\ude00é[\"} ", json_write),
        "{\"a\":[1.50,1e400,null,{}],\"b[\":\"x\\u0000\\\"😀é[\"}");
    assert_str(rewritten("12", json_write), "12");
    assert_str(rewritten("{\"b\":{\"z\":1,\"y\":true},\"a\":2}", json_write_sorted),
               "{\"a\":2,\"b\":{\"y\":true,\"z\":1}}");
}

static const char *const faults[][2] = {
    {"{\"a\":1,\"\\u0061\":2}", "\"a\" is repeated"},
    {"{\"a\":\"\xC0\xAF\"}", "UTF-8 at byte 7"},
    {"\"\\ud800x\"", "surrogate"},
    {"\"\\ud800\\u0041\"", "surrogate"},
    {"\"\\udc00\"", "surrogate"},
    {"{} {}", "more follows"},
    {"{} \"cut", "more follows"},
    {"12 \"cut", "more follows"},
    {"{\"a\": \"cut", "not JSON"},
    {"[1,]", "not JSON"},
    {"{\"a\":NaN}", "not JSON"},
    {"  ", "empty"},
};

TEST_LOOP(json_that_reads_two_ways_or_none_is_refused, COUNT_OF(faults)) {
    assert_has(refusal(str_from(faults[_i][0])), faults[_i][1]);
}

TEST(limits_are_named) {
    struct buf deep = {0}, wide = {0}, keys = {0};
    buf_add_char(&wide, '[');
    buf_add_char(&keys, '{');
    for (int i = 0; i <= JSON_MAX_ITEMS; i++) {
        buf_add_char(&deep, '[');
        buf_add_cstr(&wide, "0,");
    }
    for (int i = 0; i < 100; i++)
        buf_printf(&keys, "\"k%d\":0,", i);
    buf_add_cstr(&keys, "\"k7\":1}");
    assert_has(refusal(buf_str(&deep)), "limit of 64 levels");
    assert_has(refusal(buf_str(&wide)), "limit of 10000 items");
    assert_has(refusal(buf_str(&keys)), "\"k7\" is repeated");
    buf_free(&deep);
    buf_free(&wide);
    buf_free(&keys);
}

TEST(any_bytes_are_written_as_valid_json) {
    uint64_t seed = 2;
    struct buf out = {0};
    for (int round = 0; round < 10000; round++) {
        size_t len = test_random(&seed) % 50;
        char *bytes = arena_alloc(test_arena(), len);
        bool ascii = round % 2;
        for (size_t i = 0; i < len; i++)
            bytes[i] =
                (char)(test_random(&seed) % len ? 'a' + i % 26 : test_random(&seed) % (ascii ? 128 : 256));
        struct error error;
        out.len = 0;
        json_write_string(&out, (str){bytes, len});
        const struct json *back = json_parse(test_arena(), buf_str(&out), &error);
        ck_assert(back && (!ascii || str_eq(back->text, (str){bytes, len})));
    }
    buf_free(&out);
}

static int count_token(void *tokens) {
    return ++*(int *)tokens;
}

static int count_text(void *tokens, const unsigned char *text, size_t len) {
    (void)text, (void)len;
    return count_token(tokens);
}

static int count_containers_and_strings(const struct json *value) {
    int count = value->type >= JSON_STRING;
    for (const struct json *item = value->first; item; item = item->next)
        count += count_containers_and_strings(item);
    return count;
}

// The documents hold nothing on which the two differ by design: a repeated key, a surrogate, a huge number.
TEST(damaged_documents_are_taken_or_refused_as_yajl_does) {
    static const yajl_callbacks callbacks = {
        .yajl_string = count_text, .yajl_start_map = count_token, .yajl_start_array = count_token};
    const str whole = STR("{\"one\": [-0.5e+3, 10, true, {}], \"a\\\\\\\"\\u00e9\": \"a longer text\\n\", "
                          "\"number 3\": null} ");
    const str damage = STR("{}[],:\"\\-+.eE01 tu\n");
    uint64_t seed = 5;
    int taken = 0;
    for (int round = 0; round < 20000; round++) {
        char *text = arena_cstr(test_arena(), whole);
        for (int changes = 1 + round % 2; changes; changes--)
            text[test_random(&seed) % (whole.len - 2)] = damage.ptr[test_random(&seed) % damage.len];
        int tokens = 0;
        yajl_handle parser = yajl_alloc(&callbacks, NULL, &tokens);
        bool valid = yajl_parse(parser, (unsigned char *)text, whole.len) == yajl_status_ok &&
                     yajl_complete_parse(parser) == yajl_status_ok;
        yajl_free(parser);
        struct error error;
        const struct json *value = json_parse(test_arena(), (str){text, whole.len}, &error);
        // yajl lets an unfinished string pass after the value.
        if (value ? !valid || count_containers_and_strings(value) != tokens
                  : valid && !strstr(error.message, "more follows"))
            ck_abort_msg("%s", text);
        taken += value != NULL;
    }
    ck_assert(taken > 2000 && taken < 18000);
}
