// Limits on how often: "No more than 3 pings may be made within 60 seconds".
#pragma once

#include "solver/policy/grammar/parser.h"

// Fills the sentence's kinds, `count` and `most`.
MUST_USE bool rate_take(struct parser *parser, struct sentence *sentence);
