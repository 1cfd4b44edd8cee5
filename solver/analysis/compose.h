// Writes a draft as a JSON action, putting each value where its variable's source reads it.
#pragma once

#include "solver/analysis/twist.h"

// Where two policies want different values in one place, `first_side` has its way. `twist` may be NULL.
str compose(const struct world *world, const struct draft *draft, struct moment moment, size_t first_side,
            const struct twist *twist, struct arena *arena);
