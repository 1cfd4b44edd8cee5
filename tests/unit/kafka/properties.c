#include "producer/kafka_client.h"
#include "support/test.h"

static struct settings with_property(const char *property) {
    struct settings settings;
    settings_defaults(&settings, test_arena());
    str *item = ARENA_NEW(test_arena(), str);
    *item = str_from(property);
    settings.kafka_properties = (struct str_list){item, property != NULL};
    return settings;
}

static str value_of(const struct settings *settings, rd_kafka_type_t type, const char *name) {
    struct error error;
    char value[256];
    size_t size = sizeof value;
    rd_kafka_conf_t *conf = kafka_conf_new(settings, type, &error);
    ck_assert_msg(conf && kafka_conf_default(conf, settings, "linger.ms", "7", &error), "%s", error.message);
    ck_assert(rd_kafka_conf_get(conf, name, value, &size) == RD_KAFKA_CONF_OK);
    rd_kafka_conf_destroy(conf);
    return arena_copy(test_arena(), str_from(value));
}

static const struct {
    const char *property, *error;
} refused[] = {
    {"isolation.level=read_uncommitted", "can only be read_committed"},
    {" isolation.level =read_uncommitted", "can only be read_committed"},
    {"enable.auto.commit=true", "can only be false"},
    {"topic.enable.auto.commit=true", "can only be false"},
    {"auto.commit.enable=1", "can only be false"},
    {"acks=1", "can only be all"},
    {"topic.request.required.acks=0", "can only be all"},
    {"topic.auto.offset.reset=latest", "no record may be skipped"},
    {"topic.partitioner=random", "murmur2_random"},
    {"enable.idempotence=false", "can only be true"},
    {"transactional.id=shared", "cannot be set"},
    {"metadata.broker.list=127.0.0.1:1", "use the brokers setting"},
    {"test.mock.num.brokers=1", "cannot be set"},
    {"Isolation.Level=read_uncommitted", "No such configuration property"},
    {"topic.topic.acks=1", "No such configuration property"},
    {"linger.ms=soon", "linger.ms"},
    {"sasl.password hunter2", "number 1 is not of the form NAME=VALUE"},
};

TEST_LOOP(a_property_that_would_break_a_promise_or_is_wrong_is_refused, COUNT_OF(refused)) {
    struct settings settings = with_property(refused[_i].property);
    struct error error;
    ck_assert(!kafka_conf_new(&settings, RD_KAFKA_CONSUMER, &error));
    ck_assert(!kafka_conf_new(&settings, RD_KAFKA_PRODUCER, &error));
    assert_has(error.message, refused[_i].error);
    ck_assert(!strstr(error.message, "hunter2"));
}

TEST(the_users_property_beats_our_default_under_any_alias) {
    struct settings settings = with_property("queue.buffering.max.ms=20");
    assert_str(value_of(&settings, RD_KAFKA_PRODUCER, "linger.ms"), "20");
    settings = with_property("acks=all");
    assert_str(value_of(&settings, RD_KAFKA_PRODUCER, "linger.ms"), "7");
    assert_str(value_of(&settings, RD_KAFKA_PRODUCER, "partitioner"), "murmur2_random");
    assert_str(value_of(&settings, RD_KAFKA_CONSUMER, "enable.auto.commit"), "false");
}

TEST(tls_and_a_user_choose_the_protocol_and_tls_checks_the_host_name) {
    struct settings settings = with_property(NULL);
    assert_str(value_of(&settings, RD_KAFKA_PRODUCER, "security.protocol"), "plaintext");
    settings.kafka_ca = "ca.pem";
    assert_str(value_of(&settings, RD_KAFKA_PRODUCER, "security.protocol"), "ssl");
    assert_str(value_of(&settings, RD_KAFKA_PRODUCER, "ssl.endpoint.identification.algorithm"), "https");
    settings.kafka_user = "interlock";
    struct error error;
    ck_assert(!kafka_conf_new(&settings, RD_KAFKA_PRODUCER, &error));
    assert_has(error.message, "needs a password");
    settings.kafka_password = "secret";
    assert_str(value_of(&settings, RD_KAFKA_PRODUCER, "security.protocol"), "sasl_ssl");
}
