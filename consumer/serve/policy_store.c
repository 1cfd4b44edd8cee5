#include "consumer/serve/policy_store.h"

#include "base/hex.h"
#include "consumer/topic/reader.h"
#include "producer/kafka_client.h"

enum { PART_BYTES = 512 << 10, POLL_MS = 100 };

static const char *topic_name(const struct settings *settings, struct arena *arena) {
    return arena_printf(arena, "%s.policies", settings->decisions_topic).ptr;
}

static bool ensure_topic(rd_kafka_t *client, const struct settings *settings, const char *topic,
                         struct error *error) {
    static const char *const config[] = {"cleanup.policy", "compact", NULL};
    int32_t count;
    return kafka_partition_count(client, settings, topic, &count, error) &&
           (count ||
            kafka_topic_create(client, settings, &(struct kafka_topic_plan){topic, 1, -1, config}, error));
}

static void on_delivery(rd_kafka_t *client, const rd_kafka_message_t *message, void *opaque) {
    (void)client;
    if (message->err)
        *(rd_kafka_resp_err_t *)opaque = message->err;
}

static rd_kafka_resp_err_t send_policy(rd_kafka_t *client, const char *topic, const struct policy *policy,
                                       struct arena *arena) {
    struct buf archive = {0};
    policy_write_archive(policy, &archive);
    size_t parts = archive.len / PART_BYTES + 1;
    rd_kafka_resp_err_t code = RD_KAFKA_RESP_ERR_NO_ERROR;
    for (size_t i = 0; i < parts && !code; i++) {
        str key = arena_printf(arena, "%s/%zu/%zu", hex_text(arena, digest_str(&policy->hash)).ptr, i, parts);
        str part = str_slice(buf_str(&archive), i * PART_BYTES, (i + 1) * PART_BYTES);
        code = rd_kafka_producev(client, RD_KAFKA_V_TOPIC(topic), RD_KAFKA_V_PARTITION(0),
                                 RD_KAFKA_V_MSGFLAGS(RD_KAFKA_MSG_F_COPY), RD_KAFKA_V_KEY(key.ptr, key.len),
                                 RD_KAFKA_V_VALUE((void *)part.ptr, part.len), RD_KAFKA_V_END);
    }
    buf_free(&archive);
    return code;
}

bool policy_store_keep(const struct settings *settings, const struct policy_set *policies,
                       struct error *error) {
    rd_kafka_resp_err_t code = RD_KAFKA_RESP_ERR_NO_ERROR, undelivered = RD_KAFKA_RESP_ERR_NO_ERROR;
    rd_kafka_conf_t *conf = kafka_conf_new(settings, RD_KAFKA_PRODUCER, error);
    if (!conf)
        return false;
    rd_kafka_conf_set_dr_msg_cb(conf, on_delivery);
    rd_kafka_conf_set_opaque(conf, &undelivered);
    rd_kafka_t *client = kafka_client_new(RD_KAFKA_PRODUCER, conf, error);
    if (!client)
        return false;
    struct arena *arena = arena_new();
    const char *topic = topic_name(settings, arena);
    bool ok = ensure_topic(client, settings, topic, error);
    for (size_t i = 0; ok && !code && i < policy_set_count(policies); i++)
        code = send_policy(client, topic, policy_set_at(policies, i), arena);
    if (ok && !code)
        code = rd_kafka_flush(client, kafka_timeout_ms(settings));
    if (code || undelivered)
        ok = error_set(error, "cannot keep the policy in Kafka topic %s: %s", topic,
                       rd_kafka_err2str(code ? code : undelivered));
    rd_kafka_destroy(client);
    arena_free(arena);
    return ok;
}

struct assembly {
    struct digest hash;
    struct buf *archive;
    int64_t next_part;
};

// Whether the record completes the archive. Nodes publish the same parts, so a repeated one is passed over.
static bool assemble(struct assembly *assembly, const struct topic_record *record) {
    str hash_text, part_text, parts_text;
    struct digest hash;
    int64_t part, parts;
    if (!str_cut(record->key, '/', &hash_text, &part_text) ||
        !str_cut(part_text, '/', &part_text, &parts_text) ||
        !hex_parse(hash_text, hash.bytes, sizeof hash.bytes) || !digest_eq(&hash, &assembly->hash) ||
        !str_to_int(part_text, &part) || !str_to_int(parts_text, &parts) || part != assembly->next_part)
        return false;
    buf_add(assembly->archive, record->value);
    if (++assembly->next_part < parts)
        return false;
    struct error broken;
    struct policy *policy = policy_compile("archive", buf_str(assembly->archive), &broken);
    bool genuine = policy && digest_eq(&policy->hash, &hash);
    policy_free(policy);
    if (!genuine)
        assembly->archive->len = assembly->next_part = 0;
    return genuine;
}

bool policy_store_fetch(const struct settings *settings, const char *hash, struct buf *archive,
                        struct error *error) {
    struct assembly assembly = {.archive = archive};
    if (!hex_parse(str_from(hash), assembly.hash.bytes, sizeof assembly.hash.bytes))
        return error_set(error, "a policy's hash has 64 hexadecimal digits, as in a decision's policy_hash");
    struct arena *arena = arena_new();
    const char *topic = topic_name(settings, arena);
    struct topic_reader *reader =
        topic_reader_open(settings, topic, (struct topic_mark){.kind = TOPIC_MARK_NONE},
                          (struct topic_mark){.kind = TOPIC_MARK_END}, error);
    bool found = false;
    enum topic_read read = reader ? TOPIC_IDLE : TOPIC_FAILED;
    while (!found && (read == TOPIC_IDLE || read == TOPIC_RECORD)) {
        struct topic_record record;
        read = topic_reader_next(reader, POLL_MS, &record, error);
        found = read == TOPIC_RECORD && assemble(&assembly, &record);
    }
    if (read == TOPIC_END)
        error_format(error, "the topic %s holds no policy with the hash %s", topic, hash);
    topic_reader_close(reader);
    arena_free(arena);
    return found;
}
