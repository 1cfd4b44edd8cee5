#include "base/json_write.h"
#include "schemas/action_codec.h"
#include "schemas/avro/frame.h"
#include "schemas/avro/shape.h"
#include "schemas/decision_avro.h"
#include "support/samples.h"
#include "support/test.h"

#include <avro.h>
#include <stdlib.h>

// Decodes with avro-c, asserts that it encodes the same bytes, and returns its own JSON for the value.
static const char *through_avro_c(str schema_text, str body) {
    avro_schema_t schema;
    avro_value_t value;
    ck_assert_int_eq(avro_schema_from_json_length(schema_text.ptr, schema_text.len, &schema), 0);
    avro_value_iface_t *class = avro_generic_class_from_schema(schema);
    ck_assert_int_eq(avro_generic_value_new(class, &value), 0);
    char *again = arena_alloc(test_arena(), body.len), *json;
    avro_reader_t reader = avro_reader_memory(body.ptr, (int64_t)body.len);
    avro_writer_t writer = avro_writer_memory(again, (int64_t)body.len);
    ck_assert_int_eq(avro_value_read(reader, &value), 0);
    ck_assert_int_eq(avro_value_write(writer, &value), 0);
    ck_assert(str_eq(body, (str){again, (size_t)avro_writer_tell(writer)}));
    ck_assert_int_eq(avro_value_to_json(&value, true, &json), 0);
    const char *copy = arena_cstr(test_arena(), str_from(json));
    free(json);
    avro_reader_free(reader);
    avro_writer_free(writer);
    avro_value_decref(&value);
    avro_value_iface_decref(class);
    avro_schema_decref(schema);
    return copy;
}

static const char *const decision_fields[SAMPLE_DECISIONS][3] = {
    {"\"latency_ms\": 1200, \"check_id\": \"check-1\"", "\"value\": {\"boolean\": true}, \"source\": \"llm\"",
     "\"variable\": \"amount\", \"value\": \"50\""},
    {"\"type\": \"approval\"", "\"amount\": \"25\", \"time\": 1767607200123", "\"note\": \"fine\""},
    {"\"status\": \"failed\"", "\"amount\": \"-25\"", "\"size\": 3, \"index\": 1"},
    {"\"backend\": \"none\", \"result\": null", "\"offset\": 1003", "\"action\": null"},
};

TEST(a_decision_is_encoded_as_avro_c_encodes_it) {
    for (size_t row = 0; row < SAMPLE_DECISIONS; row++) {
        struct decision decision = sample_decision(row);
        struct digest path[2] = {{"first"}, {"second"}};
        struct receipt receipt = {.size = 3, .index = 1, .path = path, .path_count = 2, .redacted = row == 3};
        struct buf out = {0};
        decision.receipt = row ? &receipt : NULL;
        decision_put_avro(&out, &decision);
        const char *json = through_avro_c(embedded_decision_avsc, sample_keep(&out));
        for (size_t i = 0; i < COUNT_OF(decision_fields[0]); i++)
            assert_has(json, decision_fields[row][i]);
    }
}

TEST(an_action_is_encoded_as_avro_c_encodes_it) {
    struct buf out = {0};
    action_put_avro(&out, sample_decision(0).action);
    const char *json = through_avro_c(embedded_action_avsc, sample_keep(&out));
    assert_has(json, "\"run\": {\"string\": \"r-9\"}, \"policy\": {\"string\": \"treasury\"}");
    assert_has(json, "\"args\": {\"string\": \"{\\\"amount\\\":98.70,");
}

static const struct shape *part_named(const struct shape *shape, const char *name) {
    size_t index = 0;
    while (!str_is(shape->parts[index].name, name))
        ck_assert_uint_lt(++index, shape->part_count);
    return shape->parts[index].shape;
}

static void assert_symbols(const struct shape *shape, const char *const *names, size_t count) {
    ck_assert_uint_eq(shape->part_count, count);
    for (size_t i = 0; i < count; i++)
        assert_str(shape->parts[i].name, names[i]);
}

TEST(the_schemas_agree_with_each_other_and_with_the_name_tables) {
    const struct shape *decision = shape_parse_own(test_arena(), embedded_decision_avsc);
    const struct shape *action = shape_parse_own(test_arena(), embedded_action_avsc);
    ck_assert_uint_eq(shape_fingerprint(part_named(decision, "action")->parts[1].shape),
                      shape_fingerprint(action));
    assert_symbols(part_named(decision, "type"), decision_type_names, COUNT_OF(decision_type_names));
    assert_symbols(part_named(decision, "result"), result_names, COUNT_OF(result_names));
    assert_symbols(part_named(decision, "outcome"), outcome_names, COUNT_OF(outcome_names));
    assert_symbols(part_named(decision, "disposition"), disposition_names, COUNT_OF(disposition_names));
    assert_symbols(part_named(part_named(decision, "facts")->parts->shape, "source"), fact_source_names,
                   COUNT_OF(fact_source_names));
    assert_symbols(part_named(action, "boundary")->parts[1].shape, boundary_names, COUNT_OF(boundary_names));
}

// Reads `body` as a record of a writer's schema; returns the action as JSON, or the error.
static const char *read_as(const char *fields, str body, struct action *action) {
    struct error *error = ARENA_NEW(test_arena(), struct error);
    struct settings *settings = sample_settings();
    str schema =
        arena_printf(test_arena(), "{\"type\":\"record\",\"name\":\"acme.Call\",\"fields\":[%s]}", fields);
    for (char *at = (char *)schema.ptr; (at = strchr(at, '\''));)
        *at = '"';
    str path = str_from(test_file("writer.avsc", schema));
    settings->action_schemas = (struct str_list){&path, 1};
    struct action_codec *codec = action_codec_new(settings, error);
    if (!codec)
        return error->message;
    struct buf record = {0}, json = {0};
    frame_write(&record, (struct frame){FRAME_SINGLE_OBJECT,
                                        shape_fingerprint(shape_parse_own(test_arena(), schema))});
    buf_add(&record, body);
    enum action_read read = action_decode(codec, test_arena(), sample_keep(&record), action, error);
    action_codec_free(codec);
    if (read != ACTION_READ)
        return error->message;
    action_write_json(&json, action);
    return sample_keep(&json).ptr;
}

#define WHO "{'name':'tool','type':'string'},{'name':'agent','type':'string'}"
#define WHO_BYTES                                                                                            \
    "\x02t\x02"                                                                                              \
    "a"
#define BOUNDARY                                                                                             \
    ",{'name':'boundary','type':{'type':'enum','name':'B','symbols':['memory_write','action_execute','new']" \
    "}}"

static const struct {
    const char *fields;
    str body;
    const char *expected;
} writers[] = {
    {WHO, STR_INIT(WHO_BYTES), "{\"agent\":\"a\",\"tool\":\"t\"}"},
    {WHO BOUNDARY, STR_INIT(WHO_BYTES "\x00"), "\"boundary\":\"memory_write\""},
    {WHO BOUNDARY, STR_INIT(WHO_BYTES "\x04"), "\"boundary\": \"new\" is not a known symbol"},
    {WHO BOUNDARY, STR_INIT(WHO_BYTES "\x06"), "index is out of range"},
    {WHO
     ",{'name':'x','type':{'type':'map','values':['double','null']}},{'name':'run','type':['string','null']}",
     STR_INIT(WHO_BYTES "\x01\x06\x02k\x02\x00\x00\x02r"), "\"run\":\"r\""},
    {WHO ",{'name':'time','type':{'type':'long','logicalType':'timestamp-micros'}}",
     STR_INIT(WHO_BYTES "\xA0\x1F"), "1970-01-01T00:00:00.002Z"},
    {WHO ",{'name':'time','type':{'type':'int','logicalType':'date'}}", STR_INIT(WHO_BYTES "\x02"),
     "not a moment in time"},
    {WHO ",{'name':'args','type':{'type':'map','values':'long'}}", STR_INIT(WHO_BYTES "\x00"),
     "\"args\": the writer's map cannot be read as string"},
    {"{'name':'tool','type':'string'}", STR_INIT("\x02t"), "\"agent\": the writer's schema lacks it"},
    {WHO, STR_INIT("\x80\x80\x80\x80\x08"), "cut short"},
    {WHO, STR_INIT(WHO_BYTES "!"), "more bytes follow"},
    {WHO,
     STR_INIT("\x02\xFF\x02"
              "a"),
     "not valid UTF-8"},
    {WHO,
     STR_INIT("\x06g\0p\x02"
              "a"),
     "holds a NUL"},
    {WHO ",{'name':'x','type':{'type':'array','items':'null'}}",
     STR_INIT(WHO_BYTES "\x80\x80\x80\x80\x08\x00"), "limit of 100000 values"},
    {WHO ",{'name':'next','type':['null','Call']}", STR_INIT(""), "holds itself"},
    {WHO "," WHO, STR_INIT(""), "repeated name"},
};

TEST(another_writer_s_record_is_resolved_by_name_or_refused) {
    for (size_t row = 0; row < COUNT_OF(writers); row++) {
        struct action action;
        const char *got = read_as(writers[row].fields, writers[row].body, &action);
        assert_has(got, writers[row].expected);
    }
}

TEST(a_record_that_does_not_resolve_still_names_its_agent) {
    struct action action;
    read_as(WHO BOUNDARY, STR(WHO_BYTES "\x04"), &action);
    assert_str(action.agent, "a");
}

TEST(a_schema_that_expands_without_bound_is_refused) {
    struct buf fields = {0};
    struct action action;
    buf_add_cstr(&fields, WHO ",{'name':'f0','type':{'type':'fixed','name':'R0','size':1}}");
    for (int i = 1; i < 25; i++)
        buf_printf(&fields,
                   ",{'name':'f%d','type':{'type':'record','name':'R%d','fields':[{'name':'a','type':'R%d'},{"
                   "'name':'b','type':'R%d'}]}}",
                   i, i, i - 1, i - 1);
    const char *message = read_as(sample_keep(&fields).ptr, STR(""), &action);
    assert_has(message, "limit of 10000 types");
}

TEST(an_action_survives_avro_and_no_part_of_the_record_is_one) {
    for (size_t row = 0; row < SAMPLE_DECISIONS - 1; row++) {
        struct error error;
        struct action back;
        struct buf record = {0}, before = {0}, after = {0};
        struct action_codec *codec = action_codec_new(sample_settings(), &error);
        const struct action *action = sample_decision(row).action;
        ck_assert(action_write_avro(codec, &record, action, &error));
        ck_assert_int_eq(action_decode(codec, test_arena(), buf_str(&record), &back, &error), ACTION_READ);
        action_write_json(&before, action);
        action_write_json(&after, &back);
        ck_assert(str_eq(sample_keep(&before), sample_keep(&after)));
        for (size_t len = 0; len < record.len; len++)
            if (action_decode(codec, test_arena(), str_slice(buf_str(&record), 0, len), &back, &error) !=
                ACTION_UNREADABLE)
                ck_abort_msg("%zu bytes were read", len);
        buf_free(&record);
        action_codec_free(codec);
    }
}
