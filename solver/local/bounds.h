// The values of one number for which an action passes, found natively from its comparisons' bounds.
#pragma once

#include "solver/local/regions.h"

// Values with both ends included, on the variable's grid: whole numbers, or 18 places.
struct range {
    decimal low, high;
    bool has_low, has_high;
    const struct rule *above; // a rule that blocks the value after `high`, or NULL
};

enum bounds_result {
    BOUNDS_NONE,      // no value is sure to pass
    BOUNDS_FOUND,     // `range` is the nearest range below `current` or, without one, above
    BOUNDS_NONLINEAR, // a comparison is not linear in the variable
};

// It surveys the scope, with the variable unknown. Approvals are taken as not given.
enum bounds_result bounds_find(struct regions *regions, struct scope *scope, size_t variable, decimal current,
                               struct arena *arena, struct range *range);
