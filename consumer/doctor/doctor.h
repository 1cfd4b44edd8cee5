// Checks that the files and services which the settings name are fit for `serve`, and says how to mend them.
#pragma once

#include "base/settings.h"

enum finding_status {
    FINDING_OK,
    FINDING_WARNING, // `serve` runs, but a promise rests on luck
    FINDING_PROBLEM, // `serve` does not start, or cannot keep a promise
};

struct finding {
    const char *subject; // such as "brokers" or "retention"
    enum finding_status status;
    const char *message;
    const char *remedy; // NULL when the status is FINDING_OK
};

struct findings {
    struct finding *items;
    size_t count;
};

// What cannot be reached is a finding too. Nothing is changed, but that `create_topics` makes missing topics.
struct findings doctor_examine(const struct settings *settings, bool create_topics, struct arena *arena);
