// The error for a sentence that no reading fits: where it went wrong, and the nearest name or wording.
#pragma once

#include "solver/policy/grammar/parser.h"

void diagnose(struct parser *parser);
