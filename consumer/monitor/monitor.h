// Counts what `serve` does, and answers the metrics, health and readiness routes. Any thread may call.
#pragma once

#include "base/settings.h"
#include "schemas/decision.h"

struct monitor;

// Listens only when the settings give an address.
MUST_USE struct monitor *monitor_start(const struct settings *settings, struct error *error);
void monitor_stop(struct monitor *monitor); // takes NULL

const char *monitor_url(const struct monitor *monitor); // NULL when it does not listen

// A batch that the ledger has committed.
void monitor_count_decisions(struct monitor *monitor, const struct decision *decisions, size_t count);

enum monitor_event {
    MONITOR_LEDGER_CONFLICT,
    MONITOR_LEDGER_REBUILD,
    MONITOR_JOURNAL_REPUBLISHED,
    MONITOR_TRANSACTION_ABORTED,
    MONITOR_RELOAD_DONE,
    MONITOR_RELOAD_FAILED,
    MONITOR_SHADOW_SAME,
    MONITOR_SHADOW_LOOSER,
    MONITOR_SHADOW_TIGHTER,
};

void monitor_count(struct monitor *monitor, enum monitor_event event, uint64_t times);

// Records not yet decided in a partition; negative when it is no longer ours.
void monitor_set_lag(struct monitor *monitor, int32_t partition, int64_t lag);

// Why a worker cannot decide just now, or NULL when it can. Ready means that every worker, counted
// from 0, has said that it can.
void monitor_set_trouble(struct monitor *monitor, size_t worker, const char *trouble);
