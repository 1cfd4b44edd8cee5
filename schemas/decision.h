// A record of the decisions topic. Its text lies in arenas or policies that outlive it.
#pragma once

#include "base/decimal.h"
#include "schemas/action.h"

enum { DECISION_FORMAT_VERSION = 1, SALT_SIZE = 16 };

// In the order of reconciling: of two results, the lower wins. So zeroed memory blocks.
enum result {
    RESULT_UNSAT,
    RESULT_IMPOSSIBLE,
    RESULT_NO_TRANSLATION,
    RESULT_SATISFIABLE,
    RESULT_ERROR,
    RESULT_SAT,
    RESULT_RECORDED, // an authentic report: nothing was verified, and nothing may run
};

enum outcome {
    OUTCOME_REPLAN_REQUIRED,
    OUTCOME_GOAL_FAIL_TERMINAL,
    OUTCOME_ALLOW,
    OUTCOME_ALLOW_WITH_WARNING,
    OUTCOME_RECORDED, // with RESULT_RECORDED
};

enum disposition {
    DISPOSITION_LOCAL_REPLAN,
    DISPOSITION_UPSTREAM_REPLAN,
    DISPOSITION_HUMAN_REVIEW,
    DISPOSITION_TERMINAL_BLOCK,
    DISPOSITION_CONTINUE_DOWNSTREAM,
};

// Their names on the wire, by value.
extern const char *const result_names[RESULT_RECORDED + 1];
extern const char *const outcome_names[OUTCOME_RECORDED + 1];
extern const char *const disposition_names[DISPOSITION_CONTINUE_DOWNSTREAM + 1];

static inline bool outcome_allows(enum outcome outcome) {
    return outcome == OUTCOME_ALLOW || outcome == OUTCOME_ALLOW_WITH_WARNING;
}

struct reason {
    str code;
    str rule; // its label; empty when no rule is at fault
    str message;
};

enum fact_source {
    FACT_FROM_ARG,
    FACT_FROM_TEXT,
    FACT_FROM_PHRASES,
    FACT_FROM_LLM,
    FACT_FROM_CONTEXT,
    FACT_FROM_EVIDENCE,
    FACT_FROM_LEDGER,
};

enum fact_form { FACT_TEXT, FACT_BOOL, FACT_LIST };

struct fact {
    str name;
    enum fact_form form;
    enum fact_source source;
    str text;              // FACT_TEXT, numbers included; "true" or "false" for FACT_BOOL
    struct str_list items; // FACT_LIST
};

// One verifier's own answer.
struct opinion {
    str backend;        // "z3", "interlock", "bedrock", "icme"; "none" when no verifier ran
    enum result result; // meaningless for "none", and then null on the wire
    bool cached;
    int64_t latency_ms;     // of a remote call
    str check_id, proof_id; // the service's own
};

// A change that a decision made to a total. It holds all that is needed to make it again.
struct addition {
    str total;          // its name
    str key;            // in the ledger: the definition, the period and whose it is
    decimal amount;     // negative for a refund
    int64_t time_ms;    // when it counts from; a refund repeats the time of what it undoes
    int64_t window_ms;  // of a rolling total, else 0
    int64_t expires_ms; // when the ledger may forget it
};

// Something safe for the agent to do next.
struct next_step {
    str code;     // such as "at_most", "at_least", "supply", "wait_for_approval", "retry_later" or "stop"
    str variable; // that it concerns, or empty
    str value;    // the bound or value, or empty
    str message;
};

// The proof that a decision is a leaf of a signed batch.
struct receipt {
    int64_t first_sequence; // of the batch's first decision, counted per partition from 0
    int32_t size, index;    // of the batch, and of this decision in it
    struct digest previous_root, root;
    const struct digest *path;
    size_t path_count;
    struct signature signature;
    uint8_t action_salt[SALT_SIZE], facts_salt[SALT_SIZE];
    // Stand in for the action and the facts, with their salts, in an export that leaves those out.
    bool redacted;
    struct digest action_digest, facts_digest;
};

enum decision_type { DECISION_ON_ACTION, DECISION_ON_APPROVAL, DECISION_ON_REPORT };

struct decision {
    enum decision_type type;
    str action_id, agent, run;
    int32_t partition; // of the record; -1 for a file
    int64_t offset;    // of the record; its line for a file

    enum result result;
    enum outcome outcome;
    enum disposition disposition;
    bool duplicate;
    bool retryable; // the same action may pass later, unchanged
    bool trusted;   // the action's context was believed
    struct reason *reasons;
    size_t reason_count;
    struct fact *facts;
    size_t fact_count;
    struct str_list missing;
    struct next_step *next_steps;
    size_t next_step_count;
    str advice; // one passage for a model's context; empty when allowed without a warning

    struct opinion local, remote;
    bool disagreement;

    str policy; // its name; empty, with a zero hash, when no policy was reached
    struct digest policy_hash;
    int64_t time_ms, expires_ms;
    struct addition *added;
    size_t added_count;

    const struct action *action;   // NULL when the record was unreadable, or in a redacted export
    const struct receipt *receipt; // NULL in `check` and `replay`
};

extern const char *const fact_source_names[FACT_FROM_LEDGER + 1];
extern const char *const decision_type_names[DECISION_ON_REPORT + 1];

// A batch holds fewer than 2^31 decisions.
enum { RECEIPT_MAX_PATH = 31 };

const struct fact *decision_find_fact(const struct decision *decision, str name); // or NULL

static inline bool opinion_given(const struct opinion *opinion) {
    return opinion->backend.len && !str_eq(opinion->backend, STR("none"));
}

static inline int64_t receipt_sequence(const struct receipt *receipt) {
    return receipt->first_sequence + receipt->index;
}

// Whether its numbers can be those of a batch. Both decoders refuse a receipt whose numbers cannot.
static inline bool receipt_in_range(const struct receipt *receipt) {
    return receipt->first_sequence >= 0 && receipt->first_sequence < INT64_MAX - INT32_MAX &&
           receipt->index >= 0 && receipt->index < receipt->size;
}
