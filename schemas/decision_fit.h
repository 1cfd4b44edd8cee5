// Keeps a decision's explanations within DECISION_TEXT_BYTES, so that no decision is too large to publish.
#pragma once

#include "schemas/decision.h"

#define DECISION_CUT_MARK STR("…")

// With labels of any sensible length, a list of reasons or facts that was cut still has this many.
enum { DECISION_FEWEST_KEPT = 256 };

// Returns the decision itself if it fits. Else it returns a copy in the arena whose longest texts and lists
// are cut, each ending in the mark. The verdict, the action and what was added to totals are never cut.
const struct decision *decision_fit(const struct decision *decision, struct arena *arena);
