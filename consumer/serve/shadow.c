#include "consumer/serve/shadow.h"

#include "base/hex.h"
#include "base/log.h"
#include "base/stop.h"
#include "consumer/serve/membership.h"
#include "consumer/serve/trial.h"

#include <stdlib.h>
#include <sys/resource.h>
#include <unistd.h>

enum { FETCH_BYTES = 8 << 20, POLL_MS = 100, PAUSE_MS = 1000, NICENESS = 10, NAME_BYTES = 6 };

struct shadow {
    struct node *node;
    struct edition *edition;
    struct policy_set *candidate; // NULL until one loads
    struct buf name;              // from the candidate's hashes
    pthread_t thread;

    // Of one membership of the candidate's own group.
    struct trial *trial;
    int64_t *offsets; // by partition
    int32_t offset_count;
    bool failed;
    struct error failure;
};

static void name_candidate(const struct policy_set *candidate, struct buf *name) {
    struct digest hash = {0};
    for (size_t i = 0; i < policy_set_count(candidate); i++)
        hash = sha256_parts((str[]){digest_str(&hash), digest_str(&policy_set_at(candidate, i)->hash)}, 2);
    hex_write(name, str_slice(digest_str(&hash), 0, NAME_BYTES));
}

static void load_candidate(struct shadow *shadow) {
    struct error error;
    struct buf name = {0};
    struct policy_set *candidate = policy_set_load(shadow->node->settings->shadow_policy, &error);
    if (!candidate) {
        log_error("the shadow policy does not load%s: %s",
                  shadow->candidate ? ", so the former one stays" : "", error.message);
        return;
    }
    name_candidate(candidate, &name);
    policy_set_release(shadow->candidate);
    buf_free(&shadow->name);
    shadow->candidate = candidate;
    shadow->name = name;
}

static bool seek(struct shadow *shadow, rd_kafka_topic_partition_list_t *list, struct error *error) {
    for (rd_kafka_topic_partition_t *entry = list->elems; entry < list->elems + list->cnt; entry++) {
        if (entry->partition >= shadow->offset_count) {
            shadow->offset_count = entry->partition + 1;
            shadow->offsets = memory_resize(shadow->offsets, (size_t)shadow->offset_count, sizeof(int64_t));
        }
        int64_t *offset = &shadow->offsets[entry->partition];
        if (!trial_offset(shadow->trial, entry->partition, offset, error))
            return false;
        entry->offset = *offset ? *offset : RD_KAFKA_OFFSET_BEGINNING;
    }
    return true;
}

static void on_rebalance(rd_kafka_t *consumer, rd_kafka_resp_err_t event,
                         rd_kafka_topic_partition_list_t *list, void *opaque) {
    struct shadow *shadow = opaque;
    bool assigned = event == RD_KAFKA_RESP_ERR__ASSIGN_PARTITIONS;
    shadow->failed = shadow->failed || !trial_flush(shadow->trial, &shadow->failure) ||
                     (assigned && !seek(shadow, list, &shadow->failure));
    rd_kafka_assign(consumer, assigned && !shadow->failed ? list : NULL);
    if (assigned && !shadow->failed)
        log_info("the shadow policy follows %d partitions", list->cnt);
}

static bool take_message(struct shadow *shadow, const rd_kafka_message_t *message, struct error *error) {
    if (shadow->failed)
        return error_set(error, "%s", shadow->failure.message);
    if (!message)
        return trial_flush(shadow->trial, error);
    if (message->err)
        return error_set(error, "%s", rd_kafka_message_errstr(message));
    struct topic_record record = topic_record_from(message);
    return trial_add(shadow->trial, &record, &shadow->offsets[record.partition], error);
}

static bool edition_is_current(struct shadow *shadow) {
    struct edition *newer = node_newer_edition(shadow->node, shadow->edition);
    edition_release(newer);
    return !newer;
}

static bool follow(struct shadow *shadow, rd_kafka_t *consumer, struct error *error) {
    bool ok = true;
    for (int wait_ms = POLL_MS; ok && !stop_requested() && edition_is_current(shadow);) {
        rd_kafka_message_t *message = rd_kafka_consumer_poll(consumer, wait_ms);
        ok = take_message(shadow, message, error);
        wait_ms = message ? 0 : POLL_MS;
        if (message)
            rd_kafka_message_destroy(message);
    }
    return ok;
}

static rd_kafka_t *make_consumer(struct shadow *shadow, struct error *error) {
    const struct node *node = shadow->node;
    struct buf group = {0};
    buf_printf(&group, "%s.shadow.%s", node->group ? node->group : "dev", buf_cstr(&shadow->name));
    rd_kafka_conf_t *conf = membership_conf_new(node->settings, buf_cstr(&group), FETCH_BYTES, error);
    buf_free(&group);
    if (!conf)
        return NULL;
    rd_kafka_conf_set_rebalance_cb(conf, on_rebalance);
    rd_kafka_conf_set_opaque(conf, shadow);
    rd_kafka_t *consumer = kafka_client_new(RD_KAFKA_CONSUMER, conf, error);
    if (consumer)
        rd_kafka_poll_set_consumer(consumer);
    return consumer;
}

static bool attempt(struct shadow *shadow, struct error *error) {
    const struct settings *settings = shadow->node->settings;
    shadow->failed = false;
    shadow->trial = trial_open(shadow->node, shadow->candidate, buf_cstr(&shadow->name),
                               shadow->edition->receipt_keys, shadow->edition->loaded_ms, error);
    rd_kafka_t *consumer = shadow->trial ? make_consumer(shadow, error) : NULL;
    bool ok = consumer && membership_subscribe(consumer, settings, settings->decisions_topic, error) &&
              follow(shadow, consumer, error);
    shadow->failed = true; // so that the close has nothing more decided
    membership_close(consumer);
    trial_close(shadow->trial);
    return ok;
}

static void *run(void *argument) {
    struct shadow *shadow = argument;
    struct error error, told = {0};
    setpriority(PRIO_PROCESS, (id_t)gettid(), NICENESS);
    while (!stop_requested()) {
        struct edition *newer = node_newer_edition(shadow->node, shadow->edition);
        if (newer) {
            edition_release(shadow->edition);
            shadow->edition = newer;
            load_candidate(shadow);
        }
        if (shadow->candidate && attempt(shadow, &error))
            continue;
        if (shadow->candidate && strcmp(error.message, told.message) != 0) {
            log_warning("the shadow policy waits and tries again: %s", error.message);
            told = error;
        }
        stop_wait(shadow->candidate ? PAUSE_MS : POLL_MS);
    }
    return NULL;
}

struct shadow *shadow_start(struct node *node, struct error *error) {
    struct shadow *shadow = MEMORY_NEW(struct shadow);
    shadow->node = node;
    if (pthread_create(&shadow->thread, NULL, run, shadow) == 0)
        return shadow;
    error_format(error, "cannot start the shadow policy's thread");
    free(shadow);
    return NULL;
}

void shadow_stop(struct shadow *shadow) {
    if (!shadow)
        return;
    pthread_join(shadow->thread, NULL);
    policy_set_release(shadow->candidate);
    edition_release(shadow->edition);
    buf_free(&shadow->name);
    free(shadow->offsets);
    free(shadow);
}
