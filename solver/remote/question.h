// What a remote verifier is asked, and the JSON form in which `interlock verifier` takes it.
#pragma once

#include "solver/extract/extract.h"

#define QUESTION_ROUTE "/v1/verify"
#define QUESTION_HEALTH_ROUTE "/healthz"
// A request of this type has a question on each line, and its reply has an answer on each.
#define QUESTION_LINES_TYPE "application/x-ndjson"

enum { QUESTION_MAX_LINES = 1024 };

struct remote_question {
    const struct policy *policy;
    const struct action *action;
    const struct facts *facts; // of these, only totals and registry lookups may be sent
    bool trusted, approved;
    int64_t now_ms;
};

// One line, without its newline. Returns a hash of `service` and of all that the answer can depend on.
struct digest question_write(struct buf *out, const struct remote_question *question, str service);

struct received_question {
    struct digest policy_hash;
    struct action action;
    const struct json *totals; // an object from names to decimals as strings, or NULL
    bool trusted, approved;
    int64_t now_ms; // or TIME_ABSENT
};

// The question may point into `text`.
MUST_USE bool question_read(struct arena *arena, str text, struct received_question *question,
                            struct error *error);
