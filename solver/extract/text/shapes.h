// What the characters at the start of a text form. The text is normalised and holds no white space.
// Each function that returns a length returns 0 when the text does not start with such a thing.
#pragma once

#include "solver/extract/text/lexicon.h"

// Letters of any script, with digits too when `digits` is set.
size_t shape_letters(str text, bool digits);

// Letters and digits, with any of `joiners` singly between them.
size_t shape_compound(str text, const char *joiners);

size_t shape_url(str text); // one with a scheme
size_t shape_email(str text);

// A host with no scheme, with its port and path. `last_label` is empty when it has either, or is numeric.
size_t shape_bare_host(str text, str *last_label);

// These judge a whole compound.
bool shape_is_address(str text);
bool shape_is_date(str text);
bool shape_is_time(str text);

// An IBAN written in groups of four. Unlike the others, it is given the text with its spaces.
size_t shape_spaced_iban(str text);
