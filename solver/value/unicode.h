// What must be known of Unicode to keep one text from passing for another. All text is valid UTF-8.
#pragma once

#include "base/arena.h"

// The code point at `*at`, which moves past it.
int32_t unicode_next(str text, size_t *at);

// Whether it takes no room on a screen: a control, a format character or one that is ignorable by default.
// White space is visible.
bool unicode_is_invisible(int32_t code_point);

// Whether the text holds a control, an invisible character or a variant of ASCII, such as a full-width
// letter. Software that cleans text up would read something else.
bool unicode_is_disguised(str text);

// NFKC, without invisible characters. Printable ASCII is returned as it is.
str unicode_normalise(struct arena *arena, str text);

// For seeking words: normalised, case-folded, without accents, and with the Greek and Cyrillic letters
// that look like Latin ones turned into those. With `reveal`, an invisible character becomes a space, and a
// tag character the ASCII that it hides.
str unicode_fold(struct arena *arena, str text, bool reveal);

enum unicode_role {
    UNICODE_BETWEEN_WORDS,
    UNICODE_IN_WORD,
    UNICODE_WORD_ALONE, // of a script that is written without spaces
};

enum unicode_role unicode_role(int32_t code_point);
