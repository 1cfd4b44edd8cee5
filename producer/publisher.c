#include "producer/publisher.h"

#include "base/ring.h"
#include "producer/publisher_transaction.h"

#include <assert.h>
#include <pthread.h>
#include <stdlib.h>

struct parcels {
    struct parcel *first, *last;
    size_t bytes;
};

struct publisher {
    struct publisher_config config;
    struct transactor transactor;
    rd_kafka_consumer_group_metadata_t *group;
    struct parcels unsent; // the caller's alone
    pthread_t thread;

    pthread_mutex_t lock; // guards all below
    pthread_cond_t changed;
    struct ring *ring; // holds each parcel as one block
    struct parcels queued, in_transaction;
    bool stopping, failed;
    struct error failure;
};

static void parcels_move(struct parcels *to, struct parcels *from) {
    if (!from->first)
        return;
    *(to->first ? &to->last->next : &to->first) = from->first;
    to->last = from->last;
    to->bytes += from->bytes;
    *from = (struct parcels){0};
}

static void parcels_free(struct ring *ring, struct parcels *parcels) {
    for (struct parcel *parcel = parcels->first, *next; parcel; parcel = next) {
        next = parcel->next;
        ring_release(ring, parcel, parcel->size);
    }
    *parcels = (struct parcels){0};
}

// NULL when it is time to stop.
static struct parcel *await_parcels(struct publisher *publisher) {
    pthread_mutex_lock(&publisher->lock);
    while (!publisher->queued.first && !publisher->stopping)
        pthread_cond_wait(&publisher->changed, &publisher->lock);
    if (!publisher->stopping)
        parcels_move(&publisher->in_transaction, &publisher->queued);
    struct parcel *parcels = publisher->in_transaction.first;
    pthread_mutex_unlock(&publisher->lock);
    return parcels;
}

static void end_transaction(struct publisher *publisher, const struct error *failure) {
    pthread_mutex_lock(&publisher->lock);
    publisher->failed = failure != NULL;
    if (failure)
        publisher->failure = *failure;
    else
        parcels_free(publisher->ring, &publisher->in_transaction);
    pthread_cond_broadcast(&publisher->changed);
    pthread_mutex_unlock(&publisher->lock);
    waker_wake(publisher->config.waker);
}

static void *run(void *argument) {
    struct publisher *publisher = argument;
    struct error error;
    for (struct parcel *parcels; (parcels = await_parcels(publisher));) {
        if (!transactor_publish(&publisher->transactor, parcels, publisher->group, &error)) {
            end_transaction(publisher, &error);
            break;
        }
        publisher->config.published(publisher->config.context, parcels);
        end_transaction(publisher, NULL);
    }
    return NULL;
}

static void release(struct publisher *publisher) {
    transactor_close(&publisher->transactor); // first: it may still point into parcels
    parcels_free(publisher->ring, &publisher->in_transaction);
    parcels_free(publisher->ring, &publisher->queued);
    parcels_free(publisher->ring, &publisher->unsent);
    ring_free(publisher->ring);
    publisher_set_group(publisher, NULL);
    pthread_cond_destroy(&publisher->changed);
    pthread_mutex_destroy(&publisher->lock);
    free(publisher);
}

struct publisher *publisher_start(const struct publisher_config *config, struct error *error) {
    struct publisher *publisher = MEMORY_NEW(struct publisher);
    publisher->config = *config;
    publisher->ring = ring_new(config->backlog_bytes);
    pthread_mutex_init(&publisher->lock, NULL);
    pthread_cond_init(&publisher->changed, NULL);
    if (transactor_open(&publisher->transactor, &publisher->config, error) &&
        (pthread_create(&publisher->thread, NULL, run, publisher) == 0 ||
         error_set(error, "cannot start the publisher's thread")))
        return publisher;
    release(publisher);
    return NULL;
}

void publisher_stop(struct publisher *publisher) {
    if (!publisher)
        return;
    pthread_mutex_lock(&publisher->lock);
    publisher->stopping = true;
    pthread_cond_broadcast(&publisher->changed);
    pthread_mutex_unlock(&publisher->lock);
    pthread_join(publisher->thread, NULL);
    release(publisher);
}

void publisher_set_group(struct publisher *publisher, rd_kafka_consumer_group_metadata_t *group) {
    if (publisher->group)
        rd_kafka_consumer_group_metadata_destroy(publisher->group);
    publisher->group = group;
}

static size_t parcel_size(const struct parcel *parcel) {
    size_t size = sizeof *parcel + parcel->count * sizeof *parcel->records + parcel->note.len;
    for (const struct parcel_record *record = parcel->records; record < parcel->records + parcel->count;
         record++)
        size += record->key.len + record->value.len + record->traceparent.len;
    return size;
}

static str copy_to(char **next, str bytes) {
    str copy = {*next, bytes.len};
    if (bytes.len)
        *next = mempcpy(*next, bytes.ptr, bytes.len);
    return copy;
}

void publisher_add(struct publisher *publisher, const struct parcel *parcel) {
    assert(parcel->count && !parcel->next && !parcel->produced);
    size_t size = parcel_size(parcel);
    pthread_mutex_lock(&publisher->lock);
    struct parcel *copy = ring_alloc(publisher->ring, size);
    pthread_mutex_unlock(&publisher->lock);

    struct parcel_record *records = (struct parcel_record *)(copy + 1);
    char *next = (char *)(records + parcel->count);
    for (size_t i = 0; i < parcel->count; i++) {
        records[i].key = copy_to(&next, parcel->records[i].key);
        records[i].value = copy_to(&next, parcel->records[i].value);
        records[i].traceparent = copy_to(&next, parcel->records[i].traceparent);
    }
    *copy = *parcel;
    copy->note = copy_to(&next, parcel->note);
    copy->records = records;
    copy->size = size;
    parcels_move(&publisher->unsent, &(struct parcels){copy, copy, size});
}

void publisher_send(struct publisher *publisher) {
    if (!publisher->unsent.first)
        return;
    pthread_mutex_lock(&publisher->lock);
    parcels_move(&publisher->queued, &publisher->unsent);
    pthread_cond_broadcast(&publisher->changed);
    pthread_mutex_unlock(&publisher->lock);
}

bool publisher_check(struct publisher *publisher, size_t *backlog_bytes, struct error *error) {
    pthread_mutex_lock(&publisher->lock);
    bool failed = publisher->failed;
    if (failed)
        *error = publisher->failure;
    *backlog_bytes = publisher->unsent.bytes + publisher->queued.bytes + publisher->in_transaction.bytes;
    pthread_mutex_unlock(&publisher->lock);
    return !failed;
}

bool publisher_drain(struct publisher *publisher, struct error *error) {
    publisher_send(publisher);
    pthread_mutex_lock(&publisher->lock);
    while (!publisher->failed && (publisher->queued.first || publisher->in_transaction.first))
        pthread_cond_wait(&publisher->changed, &publisher->lock);
    pthread_mutex_unlock(&publisher->lock);
    size_t backlog_bytes;
    return publisher_check(publisher, &backlog_bytes, error);
}
