// A decision's action in a line for a person: its tool and arguments, or its text.
#pragma once

#include "schemas/decision.h"

// What it writes is the agent's own text, and not yet safe to show.
void decision_describe_action(struct buf *out, const struct decision *decision);
