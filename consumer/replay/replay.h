// Decides a recorded stream again, alone or beside what came of it under an older policy.
#pragma once

#include "consumer/replay/stream.h"

struct replayed {
    const struct decision *decision;
    const struct decision *before; // under the old policy, or as recorded; NULL outside a backtest
    str obstacle;                  // why it could not truly be decided again; empty when it could
};

struct replay_sink {
    void *context;
    bool (*take)(void *context, const struct replayed *replayed, struct error *error);
    // Now and then, and whenever the replay may have to wait. `percent` is -1 when unknown.
    bool (*pause)(void *context, int percent, bool may_wait, struct error *error);
};

struct replay_options {
    const struct settings *settings;
    struct stream_options stream; // the replay fills in what follows from the policies and settings
    struct policy_set *policies, *old_policies; // the second may be NULL
    bool against_recorded;
    bool trust_context;
};

MUST_USE bool replay_run(const struct replay_options *options, const struct replay_sink *sink,
                         struct error *error);
