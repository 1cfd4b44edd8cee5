#include "schemas/action_avro.h"
#include "schemas/action_codec.h"
#include "schemas/container_write.h"
#include "support/samples.h"
#include "support/test.h"

#include <avro.h>

enum { RECORDS = 300 };

// Returns how many actions the file gave; `error` is empty unless it then failed.
static size_t count_actions(const char *path, struct error *error) {
    struct input *input = input_open(path, error);
    struct action_codec *codec = action_codec_new(sample_settings(), error);
    struct container *container = container_open(input, error);
    enum container_read read = CONTAINER_FAILED;
    size_t count = 0;
    for (str record; container && (read = container_next(container, &record, error)) == CONTAINER_RECORD;) {
        struct action action;
        count += action_decode(codec, test_arena(), record, &action, error) == ACTION_READ &&
                 str_is(action.agent, "billing");
    }
    if (read == CONTAINER_END)
        error->message[0] = '\0';
    container_close(container);
    action_codec_free(codec);
    input_close(input);
    return count;
}

static const char *written_by_avro_c(const char *codec) {
    static const char text[] =
        "{\"type\":\"record\",\"name\":\"Call\",\"fields\":[{\"name\":\"text\",\"type\":\"string\"},"
        "{\"name\":\"agent\",\"type\":\"string\"}]}";
    static const char record[] = "\x06pay\x0E"
                                 "billing";
    const char *path = test_file("actions.avro", STR(""));
    avro_schema_t schema;
    avro_file_writer_t writer;
    ck_assert_int_eq(avro_schema_from_json_length(text, sizeof text - 1, &schema), 0);
    ck_assert_int_eq(avro_file_writer_create_with_codec(path, schema, &writer, codec, 1024), 0);
    for (int i = 0; i < RECORDS; i++)
        avro_file_writer_append_encoded(writer, record, sizeof record - 1);
    avro_file_writer_close(writer);
    avro_schema_decref(schema);
    return path;
}

static const char *const codecs[] = {"null", "deflate", "snappy"};

TEST_LOOP(a_file_from_avro_c_is_read_in_each_codec, COUNT_OF(codecs)) {
    struct error error;
    ck_assert_uint_eq(count_actions(written_by_avro_c(codecs[_i]), &error), RECORDS);
    ck_assert_str_eq(error.message, "");
}

TEST(another_codec_is_named) {
    struct error error;
    ck_assert_uint_eq(count_actions(written_by_avro_c("lzma"), &error), 0);
    assert_has(error.message, "codec is \"lzma\"");
}

static str our_file(size_t copies, size_t padding) {
    struct container_writer writer;
    struct buf file = {0};
    container_write_start(&writer, embedded_action_avsc, &file);
    for (const struct action *action = sample_decision(0).action; copies--;) {
        action_put_avro(&writer.records, action);
        memset(buf_reserve(&writer.records, padding), 0, padding);
        writer.records.len += padding;
        container_write_added(&writer, &file);
    }
    container_write_end(&writer, &file);
    return sample_keep(&file);
}

TEST(our_own_file_is_read_across_blocks) {
    struct error error;
    ck_assert_uint_eq(count_actions(test_file("ours.avro", our_file(3000, 0)), &error), 3000);
}

TEST(damage_is_never_taken_for_the_end) {
    struct error error;
    str file = our_file(3, 0);
    count_actions(test_file("short.avro", str_slice(file, 0, file.len - 1)), &error);
    assert_has(error.message, "ends inside an Avro block");
    count_actions(test_file("header.avro", str_slice(file, 0, 100)), &error);
    assert_has(error.message, "header is damaged or cut short");
    count_actions(test_file("padded.avro", our_file(1, 5)), &error);
    assert_has(error.message, "more than its count");
    ((char *)file.ptr)[file.len - 1] ^= 1;
    count_actions(test_file("sync.avro", file), &error);
    assert_has(error.message, "sync marker");
}

TEST(a_block_that_unpacks_past_the_limit_is_refused) {
    struct error error;
    count_actions(test_file("bomb.avro", our_file(1, CONTAINER_MAX_BLOCK_BYTES)), &error);
    assert_has(error.message, "limit of 64 MiB");
}
