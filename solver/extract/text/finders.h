// What the readers share: a parsed text, and the search of it for each kind of value.
#pragma once

#include "solver/extract/text/lexicon.h"
#include "solver/extract/text/text.h"

struct text {
    const struct lexicon *lexicon;
    str written;
    bool too_long;
    struct tokens tokens;
    struct marks present; // on any token
};

static inline bool text_has(const struct text *text, enum mark mark) {
    return marks_have(&text->present, mark);
}

struct finding find_amount(const struct text *text, struct arena *arena, const struct source *source);

// `shape` is MARK_ADDRESS or MARK_EMAIL.
struct finding find_party(const struct text *text, struct arena *arena, const struct variable *variable,
                          enum mark shape);

struct finding find_url(const struct text *text, struct arena *arena, const struct variable *variable);
struct finding find_pattern(const struct text *text, struct arena *arena, const struct variable *variable,
                            const struct pattern *pattern);
