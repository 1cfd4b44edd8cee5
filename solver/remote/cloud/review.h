// Holds what a cloud service says it read against the brief that it was sent.
#pragma once

#include "solver/remote/answer.h"

// Blocks an answer that took a given to be other than we gave it, as it may when an agent's words talk its
// model round. Gives facts and rules the policy's names, and drops the facts that have none. `notes` is a
// `struct brief`.
void review_answer(const void *notes, struct arena *arena, struct remote_answer *answer);
