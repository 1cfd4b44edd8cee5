// The JSON form of a decision. Reading what was written gives the same decision, field for field.
#pragma once

#include "schemas/decision.h"

// One line, without its newline.
void decision_write_json(struct buf *out, const struct decision *decision);

// Fields that it does not know are passed over; decision_decode refuses them.
MUST_USE bool decision_from_json(struct arena *arena, const struct json *object, struct decision *decision,
                                 struct error *error);
