// What the workers of one `serve` share. All but the edition and the failure is fixed before they start.
#pragma once

#include "consumer/monitor/monitor.h"
#include "consumer/serve/edition.h"

#include <pthread.h>

struct node {
    const struct settings *settings;
    const char *name;
    const char *group; // NULL for the only node of an embedded broker, which takes every partition itself
    size_t worker_count;
    size_t record_limit; // of the decisions topic
    struct remote *remote;
    struct llm *llm;
    struct monitor *monitor;

    pthread_mutex_t lock; // guards all below
    struct edition *edition;
    bool failed;
    struct error failure;
};

// Takes over the reference.
void node_set_edition(struct node *node, struct edition *edition);

// A reference to the edition in force, or NULL when that is `known`.
struct edition *node_newer_edition(struct node *node, const struct edition *known);

// Stops the process, with this as its last word.
void node_fail(struct node *node, const struct error *failure);
