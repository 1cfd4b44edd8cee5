#include "producer/kafka_client.h"

#include "base/clock.h"
#include "base/log.h"

#include <syslog.h>

enum { FOR_PRODUCER = 1 << RD_KAFKA_PRODUCER, FOR_CONSUMER = 1 << RD_KAFKA_CONSUMER };

static const struct {
    unsigned clients;
    const char *name, *value;
} defaults[] = {
    {FOR_PRODUCER | FOR_CONSUMER, "client.id", "interlock"},
    {FOR_PRODUCER | FOR_CONSUMER, "socket.nagle.disable", "true"},
    {FOR_PRODUCER | FOR_CONSUMER, "socket.keepalive.enable", "true"},
    {FOR_PRODUCER | FOR_CONSUMER, "reconnect.backoff.max.ms", "2000"},
    {FOR_PRODUCER | FOR_CONSUMER, "log.connection.close", "false"},
    {FOR_PRODUCER, "enable.idempotence", "true"},
    {FOR_PRODUCER, "partitioner", "murmur2_random"},
    {FOR_CONSUMER, "isolation.level", "read_committed"},
    {FOR_CONSUMER, "enable.auto.commit", "false"},
    {FOR_CONSUMER, "enable.auto.offset.store", "false"},
    {FOR_CONSUMER, "auto.offset.reset", "earliest"},
    {FOR_CONSUMER, "partition.assignment.strategy", "range"},
    {FOR_CONSUMER, "fetch.wait.max.ms", "100"},
};

// Properties that a user may set only to `value`, or not at all when that is NULL. Aliases have a row each.
static const struct {
    const char *name, *value, *reason;
} guarded[] = {
    {"isolation.level", "read_committed", "aborted records must stay unread"},
    {"api.version.request", "true", "older protocol versions read aborted records"},
    {"enable.auto.commit", "false", "an offset is committed only with its result"},
    {"auto.commit.enable", "false", "an offset is committed only with its result"},
    {"enable.auto.offset.store", "false", "an offset is committed only with its result"},
    {"offset.store.method", "broker", "an offset is committed only with its result"},
    {"auto.offset.reset", "earliest", "no record may be skipped"},
    {"enable.idempotence", "true", "a retry must not double or reorder records"},
    {"queuing.strategy", "fifo", "records must stay in order"},
    {"acks", "all", "an acknowledged record must survive the loss of a broker"},
    {"request.required.acks", "all", "an acknowledged record must survive the loss of a broker"},
    {"delivery.report.only.error", "false", "each record's offset is needed"},
    {"partitioner", "murmur2_random", "an agent's records must share a partition with Java clients'"},
    {"partition.assignment.strategy", "range", "partitions must change hands all at once"},
    {"group.protocol", "classic", "partitions must change hands all at once"},
    {"group.protocol.type", "consumer", "partitions must change hands all at once"},
    {"enable.partition.eof", NULL, "each reader sets it as it needs"},
    {"transactional.id", NULL, "each publisher has its own, by which a former one is fenced"},
    {"group.id", NULL, "each command names its own group"},
    {"bootstrap.servers", NULL, "use the brokers setting"},
    {"metadata.broker.list", NULL, "use the brokers setting"},
    {"test.mock.num.brokers", NULL, "a mock cluster keeps no promise"},
};

static void on_log(const rd_kafka_t *client, int level, const char *facility, const char *text) {
    (void)client;
    // FAIL comes again through on_error. CONFWARN says that a producer's property means nothing to a
    // consumer, or the reverse, and one list of properties serves both.
    bool noise = strcmp(facility, "FAIL") == 0 || strcmp(facility, "CONFWARN") == 0;
    log_write(level > LOG_WARNING || noise ? LOG_LEVEL_DEBUG : LOG_LEVEL_WARNING, "Kafka: %s", text);
}

static void on_error(rd_kafka_t *client, int code, const char *reason, void *opaque) {
    (void)client;
    (void)opaque;
    // This one repeats at every attempt, and follows each broker's own failure.
    bool noise = code == RD_KAFKA_RESP_ERR__ALL_BROKERS_DOWN;
    log_write(noise ? LOG_LEVEL_DEBUG : LOG_LEVEL_WARNING, "Kafka: %s", reason);
}

bool kafka_conf_set(rd_kafka_conf_t *conf, const char *name, const char *value, struct error *error) {
    char reason[512];
    if (rd_kafka_conf_set(conf, name, value, reason, sizeof reason) != RD_KAFKA_CONF_OK)
        return error_set(error, "Kafka property %s: %s", name, reason);
    return true;
}

static bool set_if_given(rd_kafka_conf_t *conf, const char *name, const char *value, struct error *error) {
    return !value || kafka_conf_set(conf, name, value, error);
}

static bool set_security(rd_kafka_conf_t *conf, const struct settings *settings, struct error *error) {
    static const char *const protocols[2][2] = {{"plaintext", "ssl"}, {"sasl_plaintext", "sasl_ssl"}};
    bool tls = settings->kafka_tls || settings->kafka_ca || settings->kafka_cert;
    bool sasl = settings->kafka_user != NULL;
    if (sasl && !settings->kafka_password)
        return error_set(error, "kafka_user needs a password: set INTERLOCK_KAFKA_PASSWORD or "
                                "kafka_password_file");
    if (!settings->kafka_cert != !settings->kafka_cert_key)
        return error_set(error, "kafka_cert and kafka_cert_key go together");
    return kafka_conf_set(conf, "security.protocol", protocols[sasl][tls], error) &&
           (!tls || kafka_conf_set(conf, "ssl.endpoint.identification.algorithm", "https", error)) &&
           set_if_given(conf, "ssl.ca.location", settings->kafka_ca, error) &&
           set_if_given(conf, "ssl.certificate.location", settings->kafka_cert, error) &&
           set_if_given(conf, "ssl.key.location", settings->kafka_cert_key, error) &&
           set_if_given(conf, "ssl.key.password", settings->kafka_cert_password, error) &&
           set_if_given(conf, "sasl.mechanism", sasl ? settings->kafka_sasl : NULL, error) &&
           set_if_given(conf, "sasl.username", settings->kafka_user, error) &&
           set_if_given(conf, "sasl.password", settings->kafka_password, error);
}

static bool check_property(str name, str value, struct error *error) {
    // librdkafka takes a topic's property with this prefix or without it.
    if (str_starts_with(name, STR("topic.")))
        name = str_slice(name, strlen("topic."), name.len);
    for (size_t i = 0; i < COUNT_OF(guarded); i++) {
        if (!str_is(name, guarded[i].name))
            continue;
        if (!guarded[i].value)
            return error_set(error, "Kafka property %s cannot be set: %s", guarded[i].name,
                             guarded[i].reason);
        if (!str_is(value, guarded[i].value))
            return error_set(error, "Kafka property %s can only be %s: %s", guarded[i].name, guarded[i].value,
                             guarded[i].reason);
    }
    return true;
}

static bool set_properties(rd_kafka_conf_t *conf, struct str_list properties, struct error *error) {
    struct arena *arena = arena_new();
    bool ok = true;
    for (size_t i = 0; ok && i < properties.count; i++) {
        str name, value;
        // The item is not quoted in the error, since it may hold a secret.
        if (!str_cut(properties.items[i], '=', &name, &value))
            ok = error_set(error, "Kafka property number %zu is not of the form NAME=VALUE", i + 1);
        else
            ok = check_property(str_trim(name), value, error) &&
                 kafka_conf_set(conf, arena_cstr(arena, str_trim(name)), arena_cstr(arena, value), error);
    }
    arena_free(arena);
    return ok;
}

// Setting the user's properties again spares us from knowing each property's aliases.
bool kafka_conf_default(rd_kafka_conf_t *conf, const struct settings *settings, const char *name,
                        const char *value, struct error *error) {
    return kafka_conf_set(conf, name, value, error) &&
           set_properties(conf, settings->kafka_properties, error);
}

rd_kafka_conf_t *kafka_conf_new(const struct settings *settings, rd_kafka_type_t type, struct error *error) {
    rd_kafka_conf_t *conf = rd_kafka_conf_new();
    rd_kafka_conf_set_log_cb(conf, on_log);
    rd_kafka_conf_set_error_cb(conf, on_error);
    bool ok = set_if_given(conf, "bootstrap.servers", settings->brokers, error);
    for (size_t i = 0; ok && i < COUNT_OF(defaults); i++)
        if (defaults[i].clients & (1U << type))
            ok = kafka_conf_set(conf, defaults[i].name, defaults[i].value, error);
    if (ok && set_security(conf, settings, error) && set_properties(conf, settings->kafka_properties, error))
        return conf;
    rd_kafka_conf_destroy(conf);
    return NULL;
}

rd_kafka_t *kafka_client_new(rd_kafka_type_t type, rd_kafka_conf_t *conf, struct error *error) {
    char reason[512];
    rd_kafka_t *client = rd_kafka_new(type, conf, reason, sizeof reason);
    if (!client) {
        rd_kafka_conf_destroy(conf);
        error_format(error, "cannot make a Kafka client: %s", reason);
    }
    return client;
}

int kafka_timeout_ms(const struct settings *settings) {
    return (int)(settings->kafka_timeout_ms < DAY_MS ? settings->kafka_timeout_ms : DAY_MS);
}
