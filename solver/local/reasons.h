// Puts a ruling into words: each rule at fault, in policy order, with the values that it read.
#pragma once

#include "solver/local/local.h"
#include "solver/local/regions.h"

// From the hits of the last survey. `scratch` is overwritten.
void reasons_write(struct regions *regions, const struct ruling *ruling, bool approved, struct buf *scratch,
                   struct arena *arena, struct verdict *verdict);

// A verdict of RESULT_ERROR with one reason.
void reasons_fail(str code, str message, struct arena *arena, struct verdict *verdict);
