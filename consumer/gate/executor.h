// What carries out an action: a command or a webhook. One thread.
#pragma once

#include "base/settings.h"
#include "schemas/action.h"

struct job {
    str action;         // as one line of JSON
    str id;             // the idempotency key
    int64_t expires_ms; // it must not start from then on
};

// REPORT_FAILED gives budget back, so it is for when it is certain that nothing happened.
struct ending {
    enum report_status status;
    str detail;
};

// The first member of each implementation, which lives in the arena that it was made in.
struct executor {
    struct ending (*run)(const struct executor *executor, const struct job *job, struct arena *arena);
};

// Fails unless `words[0]` can be run, so that a typing mistake does not use up actions.
MUST_USE const struct executor *command_executor_new(const struct settings *settings, char **words,
                                                     struct arena *arena, struct error *error);
MUST_USE const struct executor *webhook_executor_new(const struct settings *settings, struct arena *arena,
                                                     struct error *error);
