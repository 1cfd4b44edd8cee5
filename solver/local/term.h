// A variable's value as Z3 sees it: a constant where it is known, and symbols where it is not.
#pragma once

#include "solver/local/texts.h"

struct term {
    const struct value *known; // NULL when it is unknown, absent or a list
    Z3_ast value;              // NULL for a list, and for known text, which term_value makes on demand
    Z3_ast absent, present;    // an unknown value that is not optional may be neither
    bool unreadable;           // it, or an element
    // A list.
    struct term *items;
    size_t item_count;
    Z3_ast empty;
    Z3_func_decl also_holds; // of an unknown list: what is in it besides `items`
};

// An unknown list gets `unknown_items` elements, which may be equal.
struct term term_make(struct texts *texts, const struct variable *variable, const struct value *value,
                      size_t unknown_items);

// The same term, with new symbols for what was unreadable.
struct term term_shadow(struct texts *texts, const struct variable *variable, const struct value *value,
                        const struct term *term);

Z3_ast term_value(struct texts *texts, const struct term *term);

// Whether a list has an element that equals `term`.
Z3_ast term_is_in(struct texts *texts, const struct term *term, const struct term *list);

// Whether the value, or an element of it, is unknown.
bool term_is_open(const struct value *value);
