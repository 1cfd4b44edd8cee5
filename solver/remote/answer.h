// A remote verifier's answer, and its JSON form: what `interlock verifier` sends and what the cache holds.
#pragma once

#include "schemas/decision.h"

struct remote_answer {
    struct opinion opinion;
    bool retryable;         // with RESULT_ERROR: the failure may pass
    struct reason *reasons; // never empty unless the result is SAT
    size_t reason_count;
    struct str_list missing;
    struct fact *facts; // the values that it says it read, under the policy's names
    size_t fact_count;
};

// Lowers the result to `result` if that is lower, and adds the reason.
void answer_object(struct remote_answer *answer, struct arena *arena, enum result result,
                   struct reason reason);

// An answer of RESULT_ERROR.
struct remote_answer answer_failure(struct arena *arena, str message, bool retryable);

// One line, without its newline. Of the opinion it holds the result and the ids.
void answer_write(struct buf *out, const struct remote_answer *answer);

// The answer may point into `text`.
MUST_USE bool answer_read(struct arena *arena, str text, struct remote_answer *answer, struct error *error);
