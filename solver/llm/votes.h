// Puts what a model answered, once or several times, into the facts. No I/O.
#pragma once

#include "solver/extract/text/text.h"
#include "solver/llm/form.h"

struct votes {
    const struct json *const *answers; // each has passed form_read
    size_t count;
};

// Refuses the facts as IMPOSSIBLE where an answer contradicts a reader.
void votes_merge(const struct text_reader *reader, const struct policy *policy, const struct action *action,
                 struct form form, struct votes votes, struct arena *arena, struct facts *facts);
