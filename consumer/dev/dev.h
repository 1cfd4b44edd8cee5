// `serve` with everything embedded: librdkafka's mock broker, a private Redis, our own verifier, and keys
// that are thrown away. The mock fences nobody and keeps 5 MiB a partition, so it is for trying things out.
#pragma once

#include "consumer/serve/serve.h"
#include "schemas/decision.h"

struct dev;

// Call from the main thread, before any other starts. What the settings give for `key`, `stamp_keys` and
// `remote` is used; what they give for Kafka and Redis is not.
MUST_USE struct dev *dev_start(const struct settings *settings, struct error *error);

// The settings by which a client reaches it.
const struct settings *dev_settings(const struct dev *dev);

struct dev_sink {
    bool (*on_decision)(void *context, const struct decision *decision, struct error *error);
    bool (*on_pause)(void *context, struct error *error); // before any wait for input
    void *context;
};

// Stamps and publishes a file's actions, and hands over their decisions in order as it reads them back.
MUST_USE bool dev_run_file(struct dev *dev, const char *path, const struct dev_sink *sink,
                           struct error *error);

// Serves until a stop is requested.
void dev_wait(struct dev *dev);

// Leaves no process and no file behind. False when serving stopped by itself, with the reason.
MUST_USE bool dev_stop(struct dev *dev, struct error *error);
