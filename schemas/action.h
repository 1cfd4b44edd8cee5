// A record of the actions topic: a proposed action, a person's answer to one, or an executor's report.
// Its text lies in the arena that it was read into, or in the record's own bytes. Absent text is empty.
#pragma once

#include "base/json.h"
#include "base/sha256.h"

enum { ACTION_FORMAT_VERSION = 1, SIGNATURE_SIZE = 64, KEY_ID_SIZE = 8 };

// Limits. Nesting and values stay under those of base/json.h, so that a decision has room for its action.
enum {
    ACTION_MAX_NAME_BYTES = 512, // id, agent, run, policy and tool
    ACTION_MAX_EVIDENCE = 1000,
    ACTION_MAX_DEPTH = 60,     // of `args` and of `context`
    ACTION_MAX_VALUES = 50000, // in the two together
};

#define TIME_ABSENT INT64_C(-1)

enum boundary { BOUNDARY_ACTION_EXECUTE, BOUNDARY_MEMORY_WRITE };

struct evidence {
    str kind, ref;
    int64_t time_ms; // or TIME_ABSENT
};

// An Ed25519 signature, with the id of the key that made it.
struct signature {
    uint8_t key_id[KEY_ID_SIZE];
    uint8_t bytes[SIGNATURE_SIZE];
};

// A person's answer to a held action. It travels with a copy of that action.
struct approval {
    bool granted;
    struct digest policy_hash;
    int64_t held_time_ms; // the time of the decision that held the action
    int64_t expires_ms;
    str note;
    struct signature signature;
};

enum report_status { REPORT_EXECUTED, REPORT_FAILED, REPORT_UNKNOWN };

// What became of the allowed action that the record's agent and id name.
struct report {
    enum report_status status;
    int64_t decision_time_ms; // the time of the decision that allowed it
    str detail;
    struct signature signature;
};

struct action {
    str id, agent, run, policy;
    int64_t time_ms; // or TIME_ABSENT
    str tool, text;  // a `call` has been unwrapped into `tool` and `args`
    enum boundary boundary;
    const struct json *args, *context; // objects, or NULL
    struct evidence *evidence;
    size_t evidence_count;
    const struct approval *approval; // or NULL
    const struct report *report;     // or NULL; a report needs no tool or text
};

// Their names on the wire, by value.
extern const char *const boundary_names[BOUNDARY_MEMORY_WRITE + 1];
extern const char *const report_status_names[REPORT_UNKNOWN + 1];

// Whether an action has what it needs and keeps to the limits.
MUST_USE bool action_validate(const struct action *action, struct error *error);

// Leaves only what a decision may say of an unreadable record: its id, agent and run, where they are sound.
void action_keep_names(struct action *action);
