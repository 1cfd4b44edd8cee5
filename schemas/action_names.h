// Finds whose a JSON record is when the record as a whole is refused, so that its agent gets the answer.
#pragma once

#include "schemas/action.h"

// Sets the id, agent and run that well-formed JSON states exactly once at its top level.
void action_salvage_names(struct arena *arena, str text, struct action *action);
