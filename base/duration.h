// A duration as text, in the form that clock_parse_duration reads.
#pragma once

#include "base/arena.h"

// In the largest unit that divides it, up to days: "90s", "7d".
str duration_text(struct arena *arena, int64_t duration_ms);
