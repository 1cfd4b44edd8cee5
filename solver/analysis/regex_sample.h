// A short text that a regular expression probably matches. The caller checks that it does.
#pragma once

#include "base/arena.h"

str regex_sample(struct arena *arena, str pattern);
