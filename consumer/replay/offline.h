// The decision path on a private ledger and recorded time: what `check` and `replay` run. Its decisions have
// no receipt, so no gate accepts them.
#pragma once

#include "reconcile/engine/engine.h"

struct offline;

// Calls a remote verifier or an LLM only if the settings name one. `default_agent` may be empty.
MUST_USE struct offline *offline_open(const struct settings *settings, struct policy_set *policies,
                                      str default_agent, struct error *error);
void offline_close(struct offline *offline); // takes NULL

// Whether deciding waits for slow calls, so that many records should be pushed at once.
bool offline_is_slow(const struct offline *offline);

MUST_USE bool offline_push(struct offline *offline, const struct record *record, struct error *error);

// The decisions on the next records, at most `max_count` and at least one unless none is pending.
// They last until the next call.
MUST_USE bool offline_decide(struct offline *offline, size_t max_count, struct batch *batch,
                             struct error *error);
