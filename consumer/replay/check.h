// Decides one action on an empty ledger.
#pragma once

#include "base/settings.h"
#include "schemas/decision.h"

struct check_request {
    const char *action; // words, JSON, the name of a .json file, or "-" for standard input
    str agent;          // for an action that names none
    bool trust_context;
};

// `take` is given the decision, which lasts until it returns.
MUST_USE bool check_action(const struct settings *settings, const struct check_request *request,
                           void (*take)(void *context, const struct decision *decision), void *context,
                           struct error *error);
