// Strict UTF-8: no overlong forms, no surrogates, nothing past U+10FFFF.
#pragma once

#include "base/str.h"

// The length of the longest valid prefix.
size_t utf8_valid_prefix(str text);

static inline bool utf8_valid(str text) {
    return utf8_valid_prefix(text) == text.len;
}

// The bytes of the first character of text that is not empty; 0 when they are not valid.
size_t utf8_character_length(str text);

// The code points in valid text.
size_t utf8_length(str text);

// The longest prefix of at most `max_bytes` that does not end inside a character.
str utf8_truncate(str text, size_t max_bytes);
