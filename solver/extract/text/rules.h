// The rules of english.yaml: patterns over tokens, each of which marks what it matches.
#pragma once

#include "solver/extract/text/lexicon.h"

struct rules;

// Adds the words that the patterns name to the lexicon.
const struct rules *rules_new(struct arena *arena, struct lexicon *lexicon, const struct yaml *english);

// Each rule in turn, from left to right, so a rule sees the marks of those before it and its own.
void rules_apply(const struct rules *rules, struct tokens tokens);
