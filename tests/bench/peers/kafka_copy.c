// The floor for `serve`: a bare transactional copy that reads each record and writes one of a given size.
// Usage: kafka_copy BROKERS FROM_TOPIC TO_TOPIC RECORD_BYTES. It runs until it is killed.
#include <librdkafka/rdkafka.h>
#include <stdio.h>
#include <stdlib.h>

enum { MOST_PER_TRANSACTION = 20000, TIMEOUT_MS = 30000 };

static void require(int ok, const char *what) {
    if (ok)
        return;
    fprintf(stderr, "kafka_copy: %s\n", what);
    exit(2);
}

static void check(const rd_kafka_error_t *error) {
    require(!error, rd_kafka_error_string(error));
}

// Without a callback, a flush looks for deliveries only every 10 ms.
static void on_delivery(rd_kafka_t *client, const rd_kafka_message_t *message, void *opaque) {
    (void)client, (void)opaque;
    require(!message->err, rd_kafka_err2str(message->err));
}

static rd_kafka_t *client_new(rd_kafka_type_t type, const char *brokers, const char *const *pairs) {
    char reason[512];
    rd_kafka_conf_t *conf = rd_kafka_conf_new();
    require(!rd_kafka_conf_set(conf, "bootstrap.servers", brokers, reason, sizeof reason), reason);
    require(!rd_kafka_conf_set(conf, "socket.nagle.disable", "true", reason, sizeof reason), reason);
    for (; *pairs; pairs += 2)
        require(!rd_kafka_conf_set(conf, pairs[0], pairs[1], reason, sizeof reason), reason);
    if (type == RD_KAFKA_PRODUCER)
        rd_kafka_conf_set_dr_msg_cb(conf, on_delivery);
    rd_kafka_t *client = rd_kafka_new(type, conf, reason, sizeof reason);
    require(client != NULL, reason);
    return client;
}

static void copy_some(rd_kafka_t *consumer, rd_kafka_t *producer, rd_kafka_topic_t *to, char *value,
                      size_t size) {
    rd_kafka_message_t *message = rd_kafka_consumer_poll(consumer, TIMEOUT_MS);
    if (!message)
        return;
    check(rd_kafka_begin_transaction(producer));
    for (int count = 1; message; count++) {
        require(!message->err, rd_kafka_message_errstr(message));
        require(
            !rd_kafka_produce(to, message->partition, 0, value, size, message->key, message->key_len, NULL),
            "cannot produce");
        rd_kafka_message_destroy(message);
        message = count < MOST_PER_TRANSACTION ? rd_kafka_consumer_poll(consumer, 0) : NULL;
    }
    rd_kafka_topic_partition_list_t *offsets;
    require(!rd_kafka_assignment(consumer, &offsets) && !rd_kafka_position(consumer, offsets), "no position");
    rd_kafka_consumer_group_metadata_t *group = rd_kafka_consumer_group_metadata(consumer);
    check(rd_kafka_send_offsets_to_transaction(producer, offsets, group, -1));
    check(rd_kafka_commit_transaction(producer, -1));
    rd_kafka_consumer_group_metadata_destroy(group);
    rd_kafka_topic_partition_list_destroy(offsets);
}

int main(int count, char **words) {
    require(count == 5, "usage: kafka_copy BROKERS FROM_TOPIC TO_TOPIC RECORD_BYTES");
    const char *const reading[] = {"group.id",
                                   words[3],
                                   "enable.auto.commit",
                                   "false",
                                   "auto.offset.reset",
                                   "earliest",
                                   "queued.min.messages",
                                   "10000000",
                                   "queued.max.messages.kbytes",
                                   "1000000",
                                   NULL};
    const char *const writing[] = {"transactional.id", words[3], "linger.ms", "0",
                                   "retry.backoff.ms", "5",      NULL};
    rd_kafka_t *consumer = client_new(RD_KAFKA_CONSUMER, words[1], reading);
    rd_kafka_t *producer = client_new(RD_KAFKA_PRODUCER, words[1], writing);
    rd_kafka_topic_t *to = rd_kafka_topic_new(producer, words[3], NULL);
    rd_kafka_topic_partition_list_t *topics = rd_kafka_topic_partition_list_new(1);
    rd_kafka_topic_partition_list_add(topics, words[2], RD_KAFKA_PARTITION_UA);
    check(rd_kafka_init_transactions(producer, TIMEOUT_MS));
    require(!rd_kafka_subscribe(consumer, topics), "cannot subscribe");
    size_t size = strtoul(words[4], NULL, 10);
    char *value = calloc(1, size);
    require(value != NULL, "out of memory");
    for (;;)
        copy_some(consumer, producer, to, value, size);
}
