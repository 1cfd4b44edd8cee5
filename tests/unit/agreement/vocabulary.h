// What the generators of policies and of facts share.
#pragma once

#include "solver/policy/policy.h"

size_t roll(uint64_t *seed, size_t sides);

// A known value that is no list. Unless `listed`, an enum's may lie outside its list.
struct value random_value(const struct variable *variable, bool listed, uint64_t *seed, struct arena *arena);
decimal random_number(bool whole, uint64_t *seed);
