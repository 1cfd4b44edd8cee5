// What an audit finds wrong with a log, and at which decision.
#pragma once

#include "consumer/audit/source.h"

enum finding_kind {
    FINDING_NONE,
    FINDING_CHANGED,
    FINDING_DROPPED,
    FINDING_INSERTED,
    FINDING_REORDERED,
    FINDING_UNREADABLE,
    FINDING_UNSIGNED,
    FINDING_UNKNOWN_KEY,
    FINDING_CUT_SHORT, // of what a checkpoint states
    FINDING_EMPTY,
    FINDING_UNKNOWN_POLICY,
    FINDING_WRONG_VERDICT,
    FINDING_WRONG_TOTAL,
};

extern const char *const finding_names[FINDING_WRONG_TOTAL + 1];

// A decision's position, by its receipt and in what was read.
struct position {
    int32_t partition;
    int64_t sequence; // -1 when it has none; `partition` is then meaningless
    struct place place;
    uint64_t ordinal; // among all that was read
};

struct finding {
    enum finding_kind kind;
    struct position at;   // for a dropped decision, the place is where it was missed
    str action_id, agent; // where they are known; a changed decision may lie about them
    bool receipt_failed;
    struct error cause;
};

// Holds the earliest finding. Its text lies in the arena.
struct findings {
    struct arena *arena;
    struct finding first;
};

// Keeps this one if it is the earliest so far, and says whether it did. `decision` may be NULL.
bool findings_add(struct findings *findings, enum finding_kind kind, struct position at,
                  const struct decision *decision, const char *format, ...) PRINTF_LIKE(5, 6);

// One sentence that names the decision and the fault. It is not yet safe for a terminal or a page.
str finding_text(struct arena *arena, const struct finding *finding);
