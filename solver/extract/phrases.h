// Seeks many phrases in one pass, as whole words, whatever their case, accents or invisible characters.
// In a phrase, `a|b` is either word, `a*` is any word that starts so, and `...` is up to four words of the
// same sentence. A phrase with other punctuation than that, hyphens and apostrophes is sought as written.
#pragma once

#include "base/arena.h"

struct phrases;

struct phrase_list {
    struct str_list phrases;
    size_t tag; // what finding any of them reports
};

// It lives in `arena`, and belongs to one thread.
struct phrases *phrases_new(struct arena *arena, const struct phrase_list *lists, size_t count);

// For each phrase in `text`, sets `found[tag]` to where it last ends: never 0, and the same for phrases that
// end at the same word.
void phrases_seek(struct phrases *phrases, struct arena *scratch, str text, uint64_t *found);
