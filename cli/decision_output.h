// Prints decisions on standard output: JSON Lines, or a table whose text is safe for a terminal.
#pragma once

#include "schemas/decision.h"

struct decision_output {
    bool json;
    size_t printed;
    struct buf pending;
};

void decision_output_add(struct decision_output *output, const struct decision *decision);

// One decision in full, for a person: its facts, each verifier's answer and what to do next.
void decision_output_explain(struct decision_output *output, const struct decision *decision);

// Writes what is pending. False when standard output could not take it.
MUST_USE bool decision_output_flush(struct decision_output *output, struct error *error);

// Flushes and frees.
MUST_USE bool decision_output_end(struct decision_output *output, struct error *error);
