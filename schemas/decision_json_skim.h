// Reads a decision's JSON on the guess that decision_write_json wrote it, in a fraction of a parser's time.
// It checks almost nothing: the guess holds only if writing the decision again gives the very same text.
#pragma once

#include "schemas/decision.h"

// Safe on any bytes. False when the guess is already known to be wrong.
MUST_USE bool decision_skim_json(struct arena *arena, str text, struct decision *decision);
