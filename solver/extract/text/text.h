// The built-in readers of English text. Each reads a value right, or leaves it unknown.
#pragma once

#include "solver/policy/policy.h"

// Knows English, and the policy's cue words and units. It never changes once made.
struct text_reader;

// One text, taken apart.
struct text;

struct text_reader *text_reader_new(const struct policy *policy);
void text_reader_free(struct text_reader *reader); // takes NULL

// The result lives in `arena`, and points into `written` and `reader`.
const struct text *text_parse(const struct text_reader *reader, struct arena *arena, str written);

// The word at which a second action starts; empty when the text holds one.
str text_second_action(const struct text *text);

enum finding_state {
    FINDING_NOTHING,    // the text does not speak of it
    FINDING_HINTED,     // it may, in words that the reader does not know
    FINDING_VAGUE,      // it gives no value, and words that forbid looking for one: "the whole balance"
    FINDING_DOUBTFUL,   // it gives several values, or one that cannot be relied on
    FINDING_NO_UNIT,    // a plain amount that lacks the unit which the policy asks for
    FINDING_OTHER_UNIT, // a plain amount in a unit that the policy does not list
    FINDING_PLAIN,
};

struct finding {
    enum finding_state state;
    struct str_list values; // for value_read; with the last three states. Several only for a list variable
};

struct finding text_find(const struct text *text, struct arena *arena, const struct variable *variable,
                         const struct source *source);

// Whether some figure of the text, in digits or in words, is this number. With units it must be in one of
// them, and free of all that puts an amount in doubt.
bool text_states_number(const struct text *text, struct arena *arena, struct str_list units, decimal number);
