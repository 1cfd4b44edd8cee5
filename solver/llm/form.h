// The form that a model fills in about one action: which variables, the prompt and the JSON schema that ask
// for them, and the check of an answer. No I/O.
#pragma once

#include "solver/extract/extract.h"

struct form_field {
    size_t variable;
    const struct source *source;
};

struct form {
    struct form_field *fields;
    size_t count;
};

// The variables with a `describe` whose answer could count. Never a total, evidence, trusted context, an
// argument of a tool call, or a value that a reader found in doubt.
struct form form_for(const struct policy *policy, const struct action *action, const struct facts *facts,
                     struct arena *arena);

void form_write_prompt(struct buf *out, const struct policy *policy, struct form form);
void form_write_schema(struct buf *out, const struct policy *policy, struct form form);

// All that the model sees of an action.
void form_write_action(struct buf *out, const struct action *action);

// The answer as an object, if it fits a schema from form_write_schema. Not every server enforces one.
MUST_USE const struct json *form_read(struct arena *arena, const struct json *schema, str answer,
                                      struct error *error);
