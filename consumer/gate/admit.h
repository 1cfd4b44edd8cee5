// Whether a decision, taken by itself, entitles a gate to run its action. It does no I/O.
#pragma once

#include "reconcile/receipt/receipt.h"

enum admission {
    ADMISSION_NOT_OURS, // it allows nothing, or allows another gate's tool
    ADMISSION_REFUSED,  // it claims to allow, without proof; the error says what is wrong
    ADMISSION_PROVEN,   // it may run, if it has neither expired nor run already
};

// `partition` is where the record lay. `tools` are patterns; none means every action.
MUST_USE enum admission admit(struct receipt_checker *checker, struct str_list tools, int32_t partition,
                              const struct decision *decision, struct error *error);

// Names the one execution that a decision allows, in hexadecimal. Claims and idempotency keys are this.
str admit_execution_id(struct arena *arena, const struct decision *decision);
