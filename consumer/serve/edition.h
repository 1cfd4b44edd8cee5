// All that SIGHUP reloads: policies, their registries, and keys. An edition never changes, so threads share
// it; a reload makes a new one.
#pragma once

#include "base/settings.h"
#include "reconcile/keys/keys.h"
#include "reconcile/trust/stamp.h"
#include "solver/policy/policy_set.h"

#include <stdatomic.h>

struct edition {
    struct policy_set *policies;  // NULL when the settings name none
    struct signing_key *key;      // NULL when the settings name none
    struct keyring *receipt_keys; // whose decisions are believed: `key` and the other keys
    struct keyring *approvers, *executors;
    struct stamp_keys *stamp_keys; // or NULL
    int64_t loaded_ms;
    atomic_int references;
};

// All of it or nothing. It starts with one reference.
MUST_USE struct edition *edition_load(const struct settings *settings, struct error *error);
struct edition *edition_retain(struct edition *edition);
void edition_release(struct edition *edition); // takes NULL
