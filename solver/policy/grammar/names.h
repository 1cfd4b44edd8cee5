// Finds a policy's names in a sentence. Case and hyphens do not count, and a name is also known by its plural
// or singular, unless another name is spelled that way.
#pragma once

#include "solver/policy/grammar/lexer.h"
#include "solver/policy/policy.h"

enum name_class { NAME_KIND, NAME_VARIABLE, NAME_REGISTRY, NAME_UNIT, NAME_CLASSES };

// The longest name that starts at a token, and what it is in each class.
struct name_match {
    size_t length;              // in tokens; 0 when no name starts there
    size_t index[NAME_CLASSES]; // or NO_INDEX; for a unit, any variable that has it
};

struct names;

// The names live in `arena`.
struct names *names_of(struct arena *arena, const struct policy *policy);
void names_free(struct names *names); // takes NULL

struct name_match names_match(struct names *names, const struct token *tokens);
size_t names_find(struct names *names, enum name_class category, str name); // or NO_INDEX

// What two spellings of one name have in common.
str name_key(struct arena *arena, str name);

// Whether two words or keys are the same but for a plural ending.
bool name_same_noun(struct arena *arena, str a, str b);
