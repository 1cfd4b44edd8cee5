// A thread that decides the partitions that the group gives it. It meets every trouble in one way: it ends
// its session, waits until Kafka and Redis are fit, and starts another as if after a crash.
#pragma once

#include "consumer/serve/node.h"
#include "consumer/serve/recovery.h"
#include "reconcile/engine/engine.h"

// What lasts from one session to the next. Only the worker's own thread uses it.
struct worker {
    struct node *node;
    size_t index;
    struct edition *edition;
    struct waker *waker;
    struct redis_ledger *ledger;
    struct engine *engine;
    struct sealer *sealer;
    struct decision_codec *codec;
    enum recovery_need need; // before the next session
    bool totals_filled;      // for this edition
    bool hopeless;           // the last failure needs a person
    bool healthy;            // the last session got as far as deciding
    pthread_t thread;
};

MUST_USE struct worker *worker_start(struct node *node, size_t index, struct error *error);
void worker_stop(struct worker *worker); // takes NULL; after a stop has been requested
