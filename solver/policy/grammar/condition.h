// Clauses, and the logic that joins them.
#pragma once

#include "solver/policy/grammar/quantity.h"

enum mood {
    MOOD_FACT, // "X is over 5"
    MOOD_DUTY, // "X must be over 5"
    MOOD_ANY,
    MOOD_BARE, // "X over 5", after "with"
};

// The words that stand for an action of any kind, and those that make a duty.
#define ANY_ACTION "action|actions|request|requests|operation|operations|tool {call|calls}"
#define MUST "must|shall|should|{has|have|need|needs|ought} to|{is|are} required to"

// Gives what holds when the words do; for a duty, when it is met.
const struct expr *condition_take(struct parser *parser, enum mood mood);
