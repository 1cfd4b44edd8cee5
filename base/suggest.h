// Picks, among known names, the one that a mistyped name most likely meant.
#pragma once

#include "base/arena.h"

// Start with `{.typed = name}`.
struct suggestion {
    str typed;
    str best; // empty until a name is close enough
    size_t distance;
};

void suggestion_consider(struct suggestion *suggestion, str name);

// "; did you mean PREFIXbest?", or "" when nothing was close.
const char *suggestion_text(const struct suggestion *suggestion, struct arena *arena, const char *prefix);
