#include "consumer/gate/feed.h"

#include "base/clock.h"
#include "base/log.h"
#include "producer/kafka_client.h"

#include <stdio.h>
#include <stdlib.h>

enum { POLL_MS = 100, SAVE_EVERY_MS = SECOND_MS, POLL_SLACK_MS = 5 * MINUTE_MS };

// A partition that we own.
struct place {
    int32_t partition;
    bool loaded; // its bookmark has been read, which happens at its first record
    bool unsaved, at_end;
    int64_t offset; // of the first record that has not been passed
    struct bookmark bookmark;
};

struct feed {
    const struct settings *settings;
    rd_kafka_t *client;
    rd_kafka_message_t *message;
    struct place *places, *current;
    size_t place_count;
    bool until_end, assigned;
    int64_t saved_ms, heard_ms; // on the monotonic clock
};

static rd_kafka_topic_partition_list_t *list_of(const struct feed *feed, const struct place *place) {
    rd_kafka_topic_partition_list_t *list = rd_kafka_topic_partition_list_new(1);
    rd_kafka_topic_partition_list_add(list, feed->settings->decisions_topic, place->partition)->offset =
        place->offset;
    return list;
}

static bool commit(struct feed *feed, const struct place *place, const struct bookmark *bookmark,
                   struct error *error) {
    struct buf text = {0};
    bookmark_write(bookmark, &text);
    rd_kafka_topic_partition_list_t *list = list_of(feed, place);
    list->elems[0].metadata = text.data; // the list frees it
    list->elems[0].metadata_size = text.len;
    // The brokers refuse a former member, but take anyone's commit while the group is empty.
    rd_kafka_resp_err_t code = rd_kafka_assignment_lost(feed->client)
                                   ? RD_KAFKA_RESP_ERR__ASSIGNMENT_LOST
                                   : rd_kafka_commit(feed->client, list, 0);
    code = code ? code : list->elems[0].err;
    rd_kafka_topic_partition_list_destroy(list);
    return !code || error_set(error, "cannot commit the place in partition %d: %s", place->partition,
                              rd_kafka_err2str(code));
}

// A failure costs only that the next owner reads these records again.
static void save(struct feed *feed) {
    for (size_t i = 0; i < feed->place_count; i++) {
        struct place *place = &feed->places[i];
        struct error error;
        if (place->unsaved && !commit(feed, place, &place->bookmark, &error)) {
            log_debug("%s", error.message);
            break;
        }
        place->unsaved = false;
    }
    feed->saved_ms = clock_monotonic_ms();
}

static void on_rebalance(rd_kafka_t *client, rd_kafka_resp_err_t event, rd_kafka_topic_partition_list_t *list,
                         void *opaque) {
    struct feed *feed = opaque;
    save(feed);
    free(feed->places);
    feed->assigned = event == RD_KAFKA_RESP_ERR__ASSIGN_PARTITIONS;
    feed->place_count = feed->assigned ? (size_t)list->cnt : 0;
    feed->places = memory_zalloc(feed->place_count + 1, sizeof *feed->places);
    for (size_t i = 0; i < feed->place_count; i++)
        feed->places[i].partition = list->elems[i].partition;
    rd_kafka_assign(client, feed->assigned ? list : NULL);
    if (feed->assigned)
        log_info("the gate reads %zu of the partitions of %s", feed->place_count,
                 feed->settings->decisions_topic);
}

static bool configure(struct feed *feed, rd_kafka_conf_t *conf, const char *group, struct error *error) {
    const struct settings *settings = feed->settings;
    char interval[32];
    int64_t interval_ms = settings->time_limit_ms + POLL_SLACK_MS;
    snprintf(interval, sizeof interval, "%d", interval_ms < DAY_MS ? (int)interval_ms : DAY_MS);
    rd_kafka_conf_set_rebalance_cb(conf, on_rebalance);
    rd_kafka_conf_set_opaque(conf, feed);
    return kafka_conf_set(conf, "group.id", group, error) &&
           kafka_conf_set(conf, "enable.partition.eof", feed->until_end ? "true" : "false", error) &&
           kafka_conf_default(conf, settings, "max.poll.interval.ms", interval, error) &&
           kafka_conf_default(conf, settings, "session.timeout.ms", "10000", error) &&
           kafka_conf_default(conf, settings, "heartbeat.interval.ms", "1000", error);
}

static bool join(struct feed *feed, const char *group, struct error *error) {
    const struct settings *settings = feed->settings;
    rd_kafka_conf_t *conf = kafka_conf_new(settings, RD_KAFKA_CONSUMER, error);
    if (!conf)
        return false;
    if (!configure(feed, conf, group, error)) {
        rd_kafka_conf_destroy(conf);
        return false;
    }
    feed->client = kafka_client_new(RD_KAFKA_CONSUMER, conf, error);
    int32_t count;
    if (!feed->client ||
        !kafka_topic_require(feed->client, settings, settings->decisions_topic, &count, error))
        return false;
    rd_kafka_poll_set_consumer(feed->client);
    rd_kafka_topic_partition_list_t *topics =
        list_of(feed, &(struct place){.partition = RD_KAFKA_PARTITION_UA});
    rd_kafka_resp_err_t code = rd_kafka_subscribe(feed->client, topics);
    rd_kafka_topic_partition_list_destroy(topics);
    return !code || error_set(error, "cannot join Kafka group %s: %s", group, rd_kafka_err2str(code));
}

struct feed *feed_open(const struct settings *settings, const char *group, bool until_end,
                       struct error *error) {
    struct feed *feed = MEMORY_NEW(struct feed);
    *feed = (struct feed){.settings = settings, .until_end = until_end, .heard_ms = clock_monotonic_ms()};
    if (join(feed, group, error))
        return feed;
    feed_close(feed);
    return NULL;
}

static void drop_message(struct feed *feed) {
    if (feed->message)
        rd_kafka_message_destroy(feed->message);
    feed->message = NULL;
    feed->current = NULL;
}

void feed_close(struct feed *feed) {
    if (!feed)
        return;
    drop_message(feed);
    if (feed->client) {
        rd_kafka_consumer_close(feed->client);
        rd_kafka_destroy(feed->client);
    }
    free(feed->places);
    free(feed);
}

// `*readable` is false when the brokers hold something that is no bookmark.
static bool load(struct feed *feed, struct place *place, bool *readable, struct error *error) {
    rd_kafka_topic_partition_list_t *list = list_of(feed, place);
    const rd_kafka_topic_partition_t *found = &list->elems[0];
    rd_kafka_resp_err_t code = rd_kafka_committed(feed->client, list, kafka_timeout_ms(feed->settings));
    code = code ? code : found->err;
    *readable = code || bookmark_parse((str){found->metadata, found->metadata_size}, &place->bookmark);
    place->bookmark.begun = place->bookmark.begun && found->offset == place->offset;
    place->loaded = !code && *readable;
    rd_kafka_topic_partition_list_destroy(list);
    return place->loaded ||
           error_set(error, "cannot read the gate's place in partition %d: %s", place->partition,
                     code ? rd_kafka_err2str(code) : "another program uses this group");
}

static enum topic_read take_record(struct feed *feed, struct topic_record *record, struct error *error) {
    struct place *place = feed->current;
    place->at_end = false;
    place->offset = feed->message->offset;
    bool readable;
    if (place->loaded || load(feed, place, &readable, error)) {
        *record = topic_record_from(feed->message);
        return TOPIC_RECORD;
    }
    if (!readable)
        return TOPIC_FAILED;
    log_warning("%s", error->message);
    return feed_put_back(feed, error) ? TOPIC_IDLE : TOPIC_FAILED;
}

static enum topic_read take_error(struct feed *feed, struct error *error) {
    error_format(error, "cannot read Kafka topic %s: %s", feed->settings->decisions_topic,
                 rd_kafka_message_errstr(feed->message));
    switch (feed->message->err) {
    case RD_KAFKA_RESP_ERR__PARTITION_EOF:
        if (feed->current)
            feed->current->at_end = true;
        return TOPIC_IDLE;
    case RD_KAFKA_RESP_ERR__FATAL:
    case RD_KAFKA_RESP_ERR_TOPIC_AUTHORIZATION_FAILED:
    case RD_KAFKA_RESP_ERR_GROUP_AUTHORIZATION_FAILED:
    case RD_KAFKA_RESP_ERR_INVALID_SESSION_TIMEOUT:
    case RD_KAFKA_RESP_ERR_INCONSISTENT_GROUP_PROTOCOL:
        return TOPIC_FAILED;
    default:
        log_warning("%s", error->message);
        return TOPIC_IDLE;
    }
}

// A gate that is to end must not wait for ever on brokers that are gone.
static enum topic_read take_silence(struct feed *feed, struct error *error) {
    const struct settings *settings = feed->settings;
    if (!feed->until_end || clock_monotonic_ms() - feed->heard_ms < settings->kafka_timeout_ms)
        return TOPIC_IDLE;
    feed->heard_ms = clock_monotonic_ms();
    int32_t count;
    return kafka_topic_require(feed->client, settings, settings->decisions_topic, &count, error)
               ? TOPIC_IDLE
               : TOPIC_FAILED;
}

static bool has_ended(const struct feed *feed) {
    for (size_t i = 0; i < feed->place_count; i++)
        if (!feed->places[i].at_end)
            return false;
    return feed->until_end && feed->assigned;
}

enum topic_read feed_next(struct feed *feed, struct topic_record *record, struct error *error) {
    drop_message(feed);
    if (clock_monotonic_ms() - feed->saved_ms >= SAVE_EVERY_MS)
        save(feed);
    if (has_ended(feed))
        return TOPIC_END;
    feed->message = rd_kafka_consumer_poll(feed->client, POLL_MS);
    if (!feed->message)
        return take_silence(feed, error);
    feed->heard_ms = clock_monotonic_ms();
    for (size_t i = 0; i < feed->place_count; i++)
        if (feed->places[i].partition == feed->message->partition)
            feed->current = &feed->places[i];
    if (feed->message->err)
        return take_error(feed, error);
    return feed->current ? take_record(feed, record, error) : TOPIC_IDLE;
}

const struct bookmark *feed_bookmark(const struct feed *feed) {
    return &feed->current->bookmark;
}

bool feed_begin(struct feed *feed, const struct decision *decision, struct error *error) {
    struct place *place = feed->current;
    struct bookmark begun = bookmark_begin(place->bookmark, decision);
    // A commit that fails may have landed all the same; the next save takes it back.
    place->unsaved = !commit(feed, place, &begun, error);
    if (!place->unsaved)
        place->bookmark = begun;
    return !place->unsaved;
}

void feed_pass(struct feed *feed) {
    struct place *place = feed->current;
    bool begun = place->bookmark.begun;
    place->bookmark.begun = false;
    place->offset++;
    place->unsaved = true;
    if (begun)
        save(feed);
}

bool feed_put_back(struct feed *feed, struct error *error) {
    rd_kafka_topic_partition_list_t *list = list_of(feed, feed->current);
    rd_kafka_error_t *failure = rd_kafka_seek_partitions(feed->client, list, -1);
    rd_kafka_resp_err_t code = failure ? rd_kafka_error_code(failure) : list->elems[0].err;
    rd_kafka_error_destroy(failure);
    rd_kafka_topic_partition_list_destroy(list);
    return !code || error_set(error, "cannot go back in partition %d: %s", feed->current->partition,
                              rd_kafka_err2str(code));
}
