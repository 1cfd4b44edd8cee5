// The allowed actions that lead up to the world's action, for examples that need totals: one action that is
// repeated, then up to two more.
#pragma once

#include "solver/analysis/schedule.h"
#include "solver/analysis/world.h"

enum { HISTORY_STEPS = 3 };

struct history {
    struct step steps[HISTORY_STEPS];
    Z3_ast taken[HISTORY_STEPS]; // a step is taken only after those before it
    Z3_ast repeats;              // of the first step
    decimal *repeat_choices;     // ascending from 1
    size_t repeat_choice_count;
    Z3_ast schedule; // an index into `schedules`
    struct schedule *schedules;
    size_t schedule_count;
    Z3_ast leads_up; // every policy allows them, and they make the totals of the world's action
};

// Made on first use.
const struct history *history_of(struct world *world);

// That the world's action is the first: its totals are zero.
Z3_ast history_is_empty(struct world *world);
