// Real text for the integers that stand for text in Z3's model.
#pragma once

#include "solver/analysis/world.h"

// Lasts for one model. Start with `{world, arena, .unmet = world->smt.no}`.
struct samples {
    struct world *world;
    struct arena *arena;
    struct sample *made;
    size_t count;
    Z3_ast unmet; // what the model asked of a text and no sample could meet
};

// Equal integers get the same text. It passes the tests that the model says it does, where one can be found.
str sample_text(struct samples *samples, enum value_type type, Z3_ast value);
