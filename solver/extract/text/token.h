// A text as a row of tokens. Each bears marks: from its shape, from the word lists of english.yaml, and from
// the rules there.
#pragma once

#include "base/decimal.h"

// The marks that code sets or reads. english.yaml names them in lower case, and adds more of its own.
#define MARK_LIST(X)                                                                                         \
    X(ANY)   /* every token but the two below */                                                             \
    X(START) /* stands before the text */                                                                    \
    X(END)   /* stands after it */                                                                           \
    X(GLUED) /* no space before it */                                                                        \
    X(LINE)  /* first on its line */                                                                         \
    X(ODD)   /* holds characters that could be read in more than one way */                                  \
    X(PUNCT)                                                                                                 \
    X(WORD)                                                                                                  \
    X(CAPITAL) /* a word written like "Acme" */                                                              \
    X(UPPER)   /* a word written like "ACME" */                                                              \
    X(PLURAL)  /* a word that ends in s */                                                                   \
    X(ADVERB)  /* one that ends in ly */                                                                     \
    X(PAST)    /* in ed */                                                                                   \
    X(GERUND)  /* in ing */                                                                                  \
    X(CODE)    /* letters with digits, like "INV-7" */                                                       \
    X(DATE)                                                                                                  \
    X(TIME)                                                                                                  \
    X(FIGURE)   /* could be an amount, well formed or not */                                                 \
    X(NUMBER)   /* a figure with one sure value */                                                           \
    X(DIGITS)   /* a figure of digits alone */                                                               \
    X(SHORT)    /* at most three of those */                                                                 \
    X(DAY)      /* from 1 to 31 */                                                                           \
    X(YEAR)     /* near the present */                                                                       \
    X(JOINED)   /* digits joined by hyphens or slashes, like "2026/114" */                                   \
    X(SUFFIXED) /* digits with letters after them, like "4411A" */                                           \
    X(GROUP)    /* a figure that starts with three digits, as the tail of "1 200" does */                    \
    X(SPELLED)  /* a figure in words */                                                                      \
    X(MONEY)    /* a figure with its currency */                                                             \
    X(ADDRESS)                                                                                               \
    X(EMAIL)                                                                                                 \
    X(URL)                                                                                                   \
    X(FILE)    /* a host whose ending is also a kind of file */                                              \
    X(NUMERAL) /* a word for a number below a hundred */                                                     \
    X(SCALE)                                                                                                 \
    X(CURRENCY)                                                                                              \
    X(UNIT) /* in the policy's `units` */                                                                    \
    X(CUE)  /* in the policy's `words` */                                                                    \
    X(SUFFIX)                                                                                                \
    X(PREFIX)                                                                                                \
    X(CENTS)                                                                                                 \
    X(EXTENSION)                                                                                             \
    X(EXTENSION_OR_DOMAIN)                                                                                   \
    X(SENDER_ROLE)                                                                                           \
    X(CONTRACT_ROLE)                                                                                         \
    X(EXCLUDING)                                                                                             \
    X(LEADING)                                                                                               \
    X(EXPLAINED)                                                                                             \
    X(NEGATIVE)                                                                                              \
    X(PARTIAL)                                                                                               \
    X(LABELLED)                                                                                              \
    X(SEVERAL)                                                                                               \
    X(UNSURE)                                                                                                \
    X(DOUBT)                                                                                                 \
    X(SENDER)                                                                                                \
    X(CONTRACT)                                                                                              \
    X(RECIPIENT)                                                                                             \
    X(NOT_ALONE)                                                                                             \
    X(ELSEWHERE)                                                                                             \
    X(HINT)

enum mark {
#define MARK_ENUM(name) MARK_##name,
    MARK_LIST(MARK_ENUM)
#undef MARK_ENUM
        MARK_FIRST_FREE,
    MARK_LIMIT = 768,
};

struct marks {
    uint64_t bits[MARK_LIMIT / 64];
};

static inline void marks_set(struct marks *marks, size_t mark) {
    marks->bits[mark / 64] |= UINT64_C(1) << mark % 64;
}

static inline bool marks_have(const struct marks *marks, size_t mark) {
    return marks->bits[mark / 64] >> mark % 64 & 1;
}

static inline void marks_add(struct marks *marks, const struct marks *more) {
    for (size_t i = 0; i < COUNT_OF(marks->bits); i++)
        marks->bits[i] |= more->bits[i];
}

struct token {
    str text; // a word in lower case; anything else as written
    struct marks marks;
    decimal number;    // of a number, a numeral or a scale
    str currencies[2]; // codes in lower case: of a currency, or before and after money
};

struct tokens {
    struct token *items; // between a START and an END
    size_t count;
};

static inline bool token_is(const struct token *token, enum mark mark) {
    return marks_have(&token->marks, mark);
}

static inline void token_mark(struct token *token, enum mark mark) {
    marks_set(&token->marks, mark);
}
