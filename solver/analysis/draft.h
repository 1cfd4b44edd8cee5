// One action of Z3's model, on its way to being real JSON.
#pragma once

#include "solver/analysis/sample.h"
#include "solver/analysis/schedule.h"

// A value, or a list's, as value_read takes them.
struct entry {
    bool given;
    str *values;
    size_t count;
};

struct draft {
    str tool, cues; // one of them is empty
    bool writes_memory;
    struct index_list kinds[MAX_SIDES];
    struct entry *entries; // per cell
};

// Per cell, whether an action of the step's kinds in the model carries it.
bool *draft_carried(struct world *world, const struct step *step, struct arena *arena);

// False when the model has a number that is no decimal.
MUST_USE bool draft_from_model(struct samples *samples, const struct step *step, struct draft *draft);
