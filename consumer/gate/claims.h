// The claims on executions that all gates share, in Redis, and how each execution ended. A call that fails
// may be repeated. One thread.
#pragma once

#include "consumer/gate/executor.h"

struct claims;

MUST_USE struct claims *claims_open(const struct settings *settings, struct error *error);
void claims_close(struct claims *claims); // takes NULL

struct claim {
    bool taken;
    bool ended;
    struct ending ending; // when it has ended
};

MUST_USE bool claims_look(struct claims *claims, const struct job *job, struct arena *arena,
                          struct claim *claim, struct error *error);

// Sets `*ours` when nobody had claimed the job, or only an earlier attempt by this process had.
MUST_USE bool claims_take(struct claims *claims, const struct job *job, struct arena *arena, bool *ours,
                          struct error *error);

// Keeps the ending, so that a gate that dies before its report need not leave it unknown.
MUST_USE bool claims_end(struct claims *claims, const struct job *job, struct ending ending,
                         struct arena *arena, struct error *error);
