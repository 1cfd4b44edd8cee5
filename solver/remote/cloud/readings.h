// The values that a cloud service says it read, kept as an answer's facts under the service's own names.
#pragma once

#include "solver/remote/answer.h"

// Stands for a value that was not stated as one plain value. It equals no number, boolean or enum's value.
#define READING_UNCLEAR STR("(unclear)")

// A second value for a name makes it unclear.
void readings_add(struct remote_answer *answer, struct arena *arena, str name, str value);

// Whether two names are the same but for case, spaces and punctuation: "daily total" and "dailyTotal".
bool readings_same_name(str a, str b);
