// What would make a blocked action pass. Candidates come from the comparisons' bounds, and each is offered
// only after the changed action has been decided and found SAT.
#pragma once

#include "solver/local/levers.h"
#include "solver/local/local.h"
#include "solver/local/regions.h"

// For the facts in `regions->reading`.
size_t hints_find(struct regions *regions, struct scope *scope, const struct levers *levers,
                  const struct verdict *verdict, struct arena *arena, struct next_step **steps);
