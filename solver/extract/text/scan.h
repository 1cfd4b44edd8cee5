// Cuts a text into tokens. It knows shapes and single words, and nothing of what they mean together.
#pragma once

#include "solver/extract/text/lexicon.h"

enum { SCAN_MOST_BYTES = 16384, SCAN_MOST_TOKENS = 2048 };

// False when the text is longer than those limits.
MUST_USE bool scan_text(const struct lexicon *lexicon, struct arena *arena, str text, struct tokens *tokens);
