// What the scanner makes of characters outside ASCII.
#pragma once

#include "base/str.h"

// The length of the white space, or of the apostrophe, that `text` starts with; else 0.
size_t oddity_space(str text);
size_t oddity_apostrophe(str text);

// The ASCII that stands for the sign at the start of `text`, or a currency sign itself.
str oddity_plain_sign(str text, size_t *len, bool *currency);

// Whether a word has letters or digits that are not Latin. The readers cannot tell what those say.
bool oddity_is_foreign(str word);

// Whether a run between spaces may show a person, or mean to an executor, something other than its normal
// form says: it changes the direction of writing, has a superscript or a fraction, or hides a character
// among digits.
bool oddity_in_run(str written, str normal);
