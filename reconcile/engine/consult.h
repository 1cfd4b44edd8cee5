// A pending record's dealings with the remote verifier. It is asked early, on a guess at the totals, and
// its answer counts only if the exact totals lie in the same region. Private to the engine.
#pragma once

#include "reconcile/engine/decide.h"

// Asks about the facts as they stand, unless the remote has already been asked. With `revise`, a question
// about another region is replaced, a bounded number of times.
void consult_early(struct engine *engine, struct pending *pending, bool revise);

// Whether the record still waits for an answer.
bool consult_waits(struct pending *pending);

// The answer for the facts as they stand, or NULL in `*answer` when none is needed. Returns false when it
// has had to ask, and the record must wait.
bool consult_exactly(struct engine *engine, struct pending *pending, const struct verdict *verdict,
                     struct arena *arena, const struct remote_answer **answer);
