// Keeps a decision's explanations within DECISION_TEXT_BYTES, so that no decision is too large to publish.
#pragma once

#include "schemas/decision.h"

// Returns the decision itself if it fits. Else it returns a copy in the arena whose longest texts and lists
// are cut, each ending in "…". The verdict, the action and what was added to totals are never cut.
const struct decision *decision_fit(const struct decision *decision, struct arena *arena);
