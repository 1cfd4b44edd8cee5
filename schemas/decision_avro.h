// A decision as the bytes of decision.avsc, without framing. One decision has one encoding.
#pragma once

#include "schemas/action_avro.h"
#include "schemas/decision.h"

EMBEDDED(decision_avsc);

// Where the parts that a receipt hashes lie in the buffer. Each starts where the one before it ends, but
// for the union's index before the action.
struct decision_parts {
    size_t verdict_start;            // the fields from `version` to `missing`
    size_t facts_start, facts_end;   // from `reasons` to `added`
    size_t action_start, action_end; // empty when there is no action
};

// Every field but the last, which decision_put_receipt adds. That takes NULL.
struct decision_parts decision_put_parts(struct buf *out, const struct decision *decision);
void decision_put_receipt(struct buf *out, const struct receipt *receipt);

static inline void decision_put_avro(struct buf *out, const struct decision *decision) {
    decision_put_parts(out, decision);
    decision_put_receipt(out, decision->receipt);
}

// `body` is one whole untrusted record. The decision may point into it.
MUST_USE bool decision_get_avro(str body, struct arena *arena, struct decision *decision,
                                struct error *error);
