// Other ways to state an action's values. Z3 takes a value as read, so these are tried one by one to show
// what a change of source does, or a value that is missing or cannot be read.
#pragma once

#include "solver/analysis/draft.h"

struct twist {
    size_t side, variable;
    bool omitted, garbled;
    str value;     // in place of the draft's, unless it is empty
    size_t arg;    // which of the source's alternatives
    size_t phrase; // likewise, counted from 1
    str unit;
    int64_t age_ms;   // of evidence
    bool without_run; // instead of all the above
};

// Every twist of the variables that an action of the draft's kinds carries.
size_t twist_list(const struct world *world, const struct draft *draft, struct arena *arena,
                  struct twist **twists);
