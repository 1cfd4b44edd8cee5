// Words, with the marks and values that their tokens start out with.
#pragma once

#include "base/yaml_tree.h"
#include "solver/extract/text/token.h"

struct lexicon;

// From the word lists of english.yaml. Its entries live in `arena`.
struct lexicon *lexicon_new(struct arena *arena, const struct yaml *english);
void lexicon_free(struct lexicon *lexicon);

// NULL for a word that it does not know. Words are in lower case.
const struct token *lexicon_find(const struct lexicon *lexicon, str word);

bool lexicon_has(const struct lexicon *lexicon, str word, enum mark mark);

// `word` and `name` must outlive the lexicon.
struct token *lexicon_add(struct lexicon *lexicon, str word, size_t mark);
size_t lexicon_define_mark(struct lexicon *lexicon, str name);     // or finds it
size_t lexicon_find_mark(const struct lexicon *lexicon, str name); // which must exist

// Takes the next run of characters other than white space off `text`; empty at its end.
str lexicon_next_item(str *text);
