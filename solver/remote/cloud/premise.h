// Reads the SMT-LIB statements into which Bedrock translated our text.
#pragma once

#include "solver/remote/answer.h"

// Adds to the answer's readings the values that a statement gives: `x`, `(not x)`, `(= x VALUE)`, or an `and`
// of those. Every name in a statement of another form is read as unclear.
void premise_read(struct arena *arena, str logic, struct remote_answer *answer);
