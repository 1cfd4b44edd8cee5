// An engine on a memory ledger, with one approver and one executor.
#pragma once

#include "reconcile/engine/engine.h"
#include "reconcile/keys/keys.h"
#include "support/test.h"

#define NOON_MS INT64_C(1772452800000) // 2026-03-02T12:00:00Z

struct rig {
    struct settings settings;
    struct engine_config config;
    struct signing_key *approver, *executor;
    struct engine *engine;
    struct lane *lane;
    int64_t offset;
};

struct rig *rig_new(const char *policy, bool recorded_time);
void rig_free(struct rig *rig);

// Decides and commits one record. The decision lasts until the test ends.
const struct decision *rig_decide_record(struct rig *rig, struct record record);
// The same from JSON in which single quotes stand for double ones.
const struct decision *rig_decide(struct rig *rig, const char *format, ...) PRINTF_LIKE(2, 3);
const struct decision *rig_decide_action(struct rig *rig, const struct action *action);

// A copy that lasts until the test ends.
const struct decision *decision_keep(const struct decision *decision);

// The fact's text; empty when it is not there.
str fact_of(const struct decision *decision, const char *name);

#define assert_refused(made, want_result, want_code)                                                         \
    do {                                                                                                     \
        const struct decision *refused = (made);                                                             \
        ck_assert_str_eq(result_names[refused->result], result_names[want_result]);                          \
        assert_str(refused->reasons[refused->reason_count - 1].code, want_code);                             \
        ck_assert(!outcome_allows(refused->outcome) && !refused->added_count);                               \
    } while (0)
