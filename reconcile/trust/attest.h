// The signatures on approvals and reports. Each covers all of its own fields and what it speaks of:
// an approval the whole action, a report the agent and the id.
#pragma once

#include "reconcile/keys/keys.h"

void approval_sign(const struct signing_key *key, const struct action *action, struct approval *approval);
void report_sign(const struct signing_key *key, const struct action *action, struct report *report);

// Check the action's own `approval` or `report`.
MUST_USE bool approval_verify(const struct keyring *keys, const struct action *action, struct error *error);
MUST_USE bool report_verify(const struct keyring *keys, const struct action *action, struct error *error);
