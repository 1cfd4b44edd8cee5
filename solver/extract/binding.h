// One variable's source, made ready for reading, and the reading of it from one action.
#pragma once

#include "solver/extract/argument.h"
#include "solver/extract/facts.h"
#include "solver/extract/text/text.h"

struct binding {
    size_t index; // of the variable
    const struct variable *variable;
    const struct source *source;
    const struct argument *argument; // or NULL
    size_t phrase_tag;               // or NO_INDEX
};

// What all the bindings of one action read from.
struct reading {
    const struct action *action;
    bool trusted;
    int64_t now_ms;
    struct arena *arena;
    const struct text *text;       // NULL when the action has none, or no binding reads it
    const uint64_t *phrases_found; // by tag
    struct facts *facts;
};

// Refuses the facts where the action states the variable in two ways that differ.
void binding_read(const struct binding *binding, const struct reading *reading, struct value *value);
