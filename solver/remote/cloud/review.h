// Holds what a cloud service says it read against the brief that it was sent.
#pragma once

#include "solver/remote/answer.h"

// Blocks an answer that took a given to be other than we gave it, as it may when an agent's words talk its
// model round. Leaves as facts only the policy's variables, under its names. `notes` is a `struct brief`.
void review_answer(const void *notes, struct arena *arena, struct remote_answer *answer);
