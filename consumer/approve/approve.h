// An approver's desk: reads what waits from the decisions topic, and publishes signed answers. One thread.
#pragma once

#include "base/settings.h"
#include "consumer/approve/holds.h"

struct desk;

// Reads the decisions of the last `hold_lifetime`.
MUST_USE struct desk *desk_open(const struct settings *settings, struct str_list signer_keys,
                                struct error *error);
void desk_close(struct desk *desk); // takes NULL

struct holds *desk_holds(struct desk *desk);

struct desk_answer {
    const struct signing_key *key;
    bool granted;
    str note;
    int64_t lifetime_ms; // from now until the answer expires
    int64_t timeout_ms;  // for its decision to come
};

// Signs and publishes an answer, and waits for its decision, which lasts until the desk is closed.
MUST_USE bool desk_answer(struct desk *desk, const struct hold *hold, const struct desk_answer *answer,
                          struct decision *decision, struct error *error);
