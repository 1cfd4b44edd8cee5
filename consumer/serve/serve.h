// The stream processor: a pool of workers between the actions topic and the decisions topic.
// It ends when a stop is requested (base/stop.h), and requests one itself when it cannot go on.
#pragma once

#include "base/settings.h"
#include "solver/policy/policy_set.h"

struct server;

struct serve_options {
    // The only node of a broker in this process, whose topics are ready: there is no group to join, and a
    // record needs no id.
    bool embedded;
    void (*on_reload)(void *context, struct policy_set *policies); // before they are in force; or NULL
    void *context;
};

// Fails unless the settings make sense, the files load, and Kafka and Redis answer and are fit.
MUST_USE struct server *serve_start(const struct settings *settings, const struct serve_options *options,
                                    struct error *error);

// Reloads on each SIGHUP until a stop is requested.
void serve_wait(struct server *server);

// Publishes what has been settled, and frees the server. False when it stopped by itself, with the reason.
MUST_USE bool serve_stop(struct server *server, struct error *error);
