#include "schemas/action_codec.h"
#include "support/samples.h"
#include "support/test.h"

// In these tests an apostrophe stands for a double quote.
static const char *quoted(const char *text) {
    char *copy = arena_cstr(test_arena(), str_from(text));
    for (char *at = copy; (at = strchr(at, '\''));)
        *at = '"';
    return copy;
}

static str written(const struct action *action) {
    struct buf out = {0};
    action_write_json(&out, action);
    return sample_keep(&out);
}

static const char *refusal(const char *json, struct action *action) {
    struct error *error = ARENA_NEW(test_arena(), struct error);
    struct action_codec *codec = action_codec_new(sample_settings(), error);
    ck_assert_int_eq(action_decode(codec, test_arena(), str_from(quoted(json)), action, error),
                     ACTION_UNREADABLE);
    action_codec_free(codec);
    return error->message;
}

static const char *repeated(const char *before, const char *part, size_t times, const char *after) {
    struct buf text = {0};
    buf_add_cstr(&text, before);
    while (times--)
        buf_add_cstr(&text, part);
    buf_add_cstr(&text, after);
    return sample_keep(&text).ptr;
}

static const char *const calls[] = {
    "{'id':'call_1','type':'function','function':{'name':'pay','arguments':'{\\'amount\\': 1.50}'}}",
    "{'function':{'name':'pay','arguments':{'amount':1.50}}}",
    "{'type':'function_call','call_id':'c','name':'pay','arguments':'{\\'amount\\':1.50}'}",
    "{'type':'tool_use','id':'toolu_1','name':'pay','input':{'amount':1.50}}",
    "{'jsonrpc':'2.0','id':4,'method':'tools/call','params':{'name':'pay','arguments':{'amount':1.50}}}",
    "{'name':'pay','arguments':{'amount':1.50}}",
    "{'name':'pay','input':{'amount':1.50},'function':null}",
};

TEST(each_vendor_s_call_gives_the_same_action) {
    for (size_t row = 0; row < COUNT_OF(calls); row++) {
        const char *json =
            quoted(repeated("{'agent':'a','extra':[1],'run':null,'call':", calls[row], 1, "}"));
        assert_str(written(sample_action(json)), quoted("{'agent':'a','tool':'pay','args':{'amount':1.50}}"));
    }
}

TEST(a_call_with_empty_arguments_has_none) {
    assert_str(
        written(sample_action(quoted("{'agent':'a','call':{'function':{'name':'t','arguments':''}}}"))),
        quoted("{'agent':'a','tool':'t','args':{}}"));
}

static const char *const faults[][2] = {
    {"[]", "must be a JSON object, not a list"},
    {"{'tool':'t'}", "no 'agent'"},
    {"{'agent':'a'}", "one of 'tool', 'text' or 'call'"},
    {"{'agent':7,'tool':'t'}", "'agent' must be a string, not a number"},
    {"{'agent':'a','tool':'t','args':'{}'}", "'args' must be an object, not a string"},
    {"{'agent':'a','tool':'t','evidence':['x']}", "each item of 'evidence' must be an object"},
    {"{'agent':'a','tool':'t','boundary':'other'}", "not action_execute or memory_write"},
    {"{'agent':'a','tool':'t','time':'2026-01-05 10:00'}", "'time' is '2026-01-05 10:00'"},
    {"{'agent':'a','tool':'t','evidence':[{'kind':'k','time':true}]}", "'evidence': 'time' must be"},
    {"{'agent':'a','tool':'get\\u0000pay'}", "'tool' holds a NUL"},
    {"{'agent':'a','tool':'t','approval':{'granted':true}}", "'approval': 'policy_hash' must be 64"},
    {"{'agent':'a','tool':'t','call':{'name':'u'}}", "'call' beside 'tool'"},
    {"{'agent':'a','args':{},'call':{'name':'u'}}", "'call' beside 'args'"},
    {"{'agent':'a','call':{'name':'t','input':{},'arguments':{}}}", "two ways"},
    {"{'agent':'a','call':{'name':'t','args':{'amount':9}}}", "two ways"},
    {"{'agent':'a','call':{'type':'tool_use','name':'t','arguments':{}}}", "two ways"},
    {"{'agent':'a','call':{'name':'t','function':{'name':'u'}}}", "two ways"},
    {"{'agent':'a','call':{'params':{'name':'t'},'function':{'name':'u'}}}", "two ways"},
    {"{'agent':'a','call':{'type':'tool_use','name':'t','input':'{}'}}", "'input' must be an object"},
    {"{'agent':'a','call':{'name':'t','arguments':'[1]'}}", "must hold an object, not a list"},
    {"{'agent':'a','call':{'name':'t','arguments':'{\\'a\\':1,\\'a\\':2}'}}", "'a' is repeated"},
    {"{'agent':'a','text':'x','call':{'name':''}}", "names no tool"},
    {"{'agent':'a','call':{'method':'prompts/get','params':{'name':'t'}}}", "not tools/call"},
    {"{'agent':'a','call':{'type':'computer_call','name':'t'}}", "not a tool call"},
    {"\x02\x04hi", "neither JSON nor Avro"},
};

TEST(a_fault_is_named) {
    for (size_t row = 0; row < COUNT_OF(faults); row++) {
        struct action action;
        const char *message = refusal(faults[row][0], &action);
        assert_has(message, quoted(faults[row][1]));
    }
}

static const char *const owners[][3] = {
    {"{'time':'soon','id':'i','agent':'a','tool':'t'}", "i", "a"},
    {"{'id':'i','args':{'id':'x','n':1e999,'n':2},'agent':'a'}", "i", "a"},
    {"{'id':'i','agent':'a','agent':'b'}", "i", ""},
    {"{'id':['i'],'agent':'a','x':1,'x':1}", "", "a"},
    {"{'id':'i','agent':'a\\ud800x'}", "i", ""},
    {"{'id':'i','agent':'a','tool':'cut", "", ""},
};

TEST(an_unreadable_record_keeps_the_names_that_are_certain) {
    for (size_t row = 0; row < COUNT_OF(owners); row++) {
        struct action action;
        refusal(owners[row][0], &action);
        assert_str(action.id, owners[row][1]);
        assert_str(action.agent, owners[row][2]);
        ck_assert(!action.tool.len && !action.args);
    }
}

TEST(limits_are_named) {
    struct action action;
    const char *deep = repeated(repeated("{'agent':'a','tool':'t','args':{'k':", "[", 60, ""), "]", 60, "}}");
    const char *row = repeated("[", "0,", 9999, "0],");
    const char *const cases[][2] = {
        {repeated("{'agent':'a','tool':'t','id':'", "x", 513, "'}"), "\"id\" is over the limit of 512 bytes"},
        {deep, "limit of 60 levels"},
        {repeated("{'agent':'a','tool':'t','args':{'k':[", row, 5, "0]}}"), "limit of 50000 values"},
        {repeated("{'agent':'a','tool':'t','evidence':[", "{},", 1000, "{}]}"), "limit of 1000 items"},
        {repeated("{'agent':'a','text':'", "xxxxxxxx", 1 << 17, "'}"), "over the limit of 1048576"},
        {repeated("{'agent':'a','text':'", "\x7F\x7F", 100000, "'}"), "written as JSON"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const char *message = refusal(cases[i][0], &action);
        assert_has(message, cases[i][1]);
        ck_assert_uint_eq(action.id.len, 0);
    }
}

static bool same_hash(struct digest (*hash)(const struct action *, struct buf *), const char *a,
                      const char *b) {
    struct buf scratch = {0};
    struct digest left =
        hash(sample_action(quoted(repeated("{'agent':'a','tool':'t',", a, 1, "}"))), &scratch);
    struct digest right =
        hash(sample_action(quoted(repeated("{'agent':'a','tool':'t',", b, 1, "}"))), &scratch);
    buf_free(&scratch);
    return digest_eq(&left, &right);
}

TEST(content_is_the_same_whatever_the_order_of_keys_or_the_spelling_of_numbers) {
    ck_assert(same_hash(action_content_hash, "'args':{'a':100,'b':{'x':1,'y':2}}",
                        "'run':'r','args':{'b':{'y':2,'x':1.0},'a':1e2}"));
    ck_assert(same_hash(action_content_hash, "'args':{}", "'id':'i'"));
}

static const char *const differences[][2] = {
    {"'args':{'a':100}", "'args':{'a':'100'}"},
    {"'args':{'a':1}", "'args':{'a':1.000000000000000001}"},
    {"'args':{'a':1e40}", "'args':{'a':1e41}"},
    {"'args':{'a':[1,2]}", "'args':{'a':[2,1]}"},
    {"'args':{'a':[[1],2]}", "'args':{'a':[[1,2]]}"},
    {"'args':{'a':{},'b':1}", "'args':{'a':{'b':1}}"},
    {"'args':{'a':null}", "'args':{}"},
    {"'text':'x'", "'text':'y'"},
};

TEST(other_content_has_another_hash) {
    for (size_t row = 0; row < COUNT_OF(differences); row++) {
        ck_assert(!same_hash(action_content_hash, differences[row][0], differences[row][1]));
        ck_assert(!same_hash(action_hash, differences[row][0], differences[row][1]));
    }
}

TEST(the_action_hash_covers_all_but_the_answer) {
    ck_assert(!same_hash(action_hash, "'run':'r'", "'run':'s'"));
    ck_assert(!same_hash(action_hash, "'context':{'a':1}", "'context':{'a':2}"));
    struct buf scratch = {0};
    struct action action = *sample_decision(1).action;
    struct digest answered = action_hash(&action, &scratch);
    action.approval = NULL;
    struct digest asked = action_hash(&action, &scratch);
    ck_assert(digest_eq(&answered, &asked));
    buf_free(&scratch);
}
