// Cuts an English sentence, or a name, into tokens.
#pragma once

#include "base/arena.h"

enum token_type {
    TOKEN_END,
    TOKEN_WORD,   // in lower case; "isn't" is "is" and "not", and a hyphen before a letter parts two words
    TOKEN_NUMBER, // digits, with their commas and points
    TOKEN_STRING, // what stands between the quotes
    TOKEN_SYMBOL,
    TOKEN_UNCLOSED, // a string without its closing quote
};

struct token {
    enum token_type type;
    str text;
    size_t from, to; // its bytes in the sentence
};

struct tokens {
    struct token *items; // and then a TOKEN_END
    size_t count;
};

// `text` is valid UTF-8. A comment gives no token: it runs from a "#" that starts a line, follows a full
// stop or stands between spaces, to the end of the line.
// Stops after `most` tokens.
struct tokens lexer_run(struct arena *arena, str text, size_t most);
