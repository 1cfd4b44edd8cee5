// Proves that no action meets a goal, or finds the shortest example of one that does.
#pragma once

#include "solver/analysis/rehearsal.h"

struct goal {
    Z3_ast formula;   // over the world's action
    Z3_ast wishes[3]; // what the example should be like if it can, the weightiest first; the rest NULL
    // Whether the rehearsed example really shows what was sought.
    bool (*shows)(const void *context, const struct rehearsal *rehearsal);
    const void *context;
    size_t first_side; // as for compose
    bool twists;       // also try each twist of the last action
};

enum search_result {
    SEARCH_EXCLUDED,  // proved: no action with known facts meets it, after any sequence
    SEARCH_FOUND,     // `example` shows it
    SEARCH_UNDECIDED, // neither
};

enum search_result search(struct world *world, const struct goal *goal, struct arena *arena,
                          struct example *example);
