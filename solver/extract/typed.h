// Values as one variable takes them: of its type, and within its enum.
#pragma once

#include "solver/policy/policy.h"

// VALUE_KNOWN or VALUE_UNREADABLE; never a list.
struct value typed_from_text(struct arena *arena, const struct variable *variable, str text);
struct value typed_from_json(struct arena *arena, const struct variable *variable, const struct json *json);

// Whether both are known and the same, lists element by element.
bool typed_equal(const struct variable *variable, const struct value *a, const struct value *b);

// Whether two known values that are no lists may mean the same. Prose names a site loosely, so URLs need
// only share their host.
bool typed_agree(const struct variable *variable, const struct value *a, const struct value *b);
