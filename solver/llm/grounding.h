// Whether a value that a model gave is really in the action. A model can be talked into anything.
#pragma once

#include "solver/extract/text/text.h"

// For a known value that is no list; `answer` is how the model wrote it. Flags, enums and free text are the
// model's own judgement, and always pass.
bool grounding_holds(const struct text_reader *reader, struct arena *arena, const struct action *action,
                     const struct variable *variable, const struct source *source, str answer);
