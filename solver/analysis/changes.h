// What was edited between a world's two policies, in words. It says nothing of whether an edit matters.
#pragma once

#include "solver/analysis/world.h"

struct str_list changes_list(const struct world *world, struct arena *arena);
