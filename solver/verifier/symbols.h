// The SMT-LIB symbols that stand for what is unknown in a scene, and the constants for what is known. Each
// function that yields a symbol declares it on first use. No name is made from an action's text.
#pragma once

#include "base/map.h"
#include "solver/verifier/scene.h"

// Set `scene` and `arena`, and zero the rest.
struct symbols {
    const struct scene *scene;
    struct arena *arena;
    bool assuming; // within an assumption, which binds no unreadable value: those get symbols apart
    size_t uses;   // grows with each symbol yielded
    struct buf declarations;
    struct map *names;
    struct noted_test *tests;
    struct noted_text *texts;
    size_t test_count, text_count;
};

void symbols_free(struct symbols *symbols);

// An unknown value, or one element of a list. A missing enum is bound to its values.
str symbol_value(struct symbols *symbols, size_t variable, size_t element, enum value_state state);

// The length of the text that a symbol stands for.
str symbol_length(struct symbols *symbols, str text);

// Whether an unknown variable was given, and whether an unknown list is empty.
str symbol_given(struct symbols *symbols, size_t variable);
str symbol_empty(struct symbols *symbols, size_t variable);

// A function that says whether a value of the variable `sought` is in an unknown list.
str symbol_member(struct symbols *symbols, size_t list, size_t sought);

// A function for a test that SMT-LIB cannot state: a registry, a pattern or a raw IP address.
str symbol_test(struct symbols *symbols, const struct expr *test);

// A boolean of which nothing is known.
str symbol_free_choice(struct symbols *symbols);

// Whether cvc5 can take the text as a constant.
bool symbols_can_quote(str text);
void symbols_quote(struct buf *out, str text);

// Notes that the variable is compared with this text, so that what each test makes of it is asserted.
void symbols_note_text(struct symbols *symbols, size_t variable, str text);

// Completes `declarations`.
void symbols_finish(struct symbols *symbols);
