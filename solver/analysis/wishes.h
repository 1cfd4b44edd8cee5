// Steers Z3 from any model to one that reads like an action a person would write.
#pragma once

#include "solver/analysis/world.h"

// `*formula` holds in the current model. Adds `wish` to it where both can hold, and moves to such a model.
bool wish_for(struct smt *smt, Z3_ast *formula, Z3_ast wish);

// A tool call of one kind, and then no more choice of kinds.
void wish_plain_form(struct world *world, const struct step *step, Z3_ast *formula);

// Round positive numbers, short lists, flags that are down, texts that are no rule's literal.
void wish_plain_values(struct world *world, const struct step *step, Z3_ast *formula);
