// Reads a variable from a tool call's arguments, or from trusted context. Where an executor could take
// another value from the same JSON than we do, there is no value.
#pragma once

#include "base/map.h"
#include "solver/policy/policy.h"

struct argument;

// The `arg` paths of a source, with its units. Adds the keys that they name to `keys`, which must outlive it.
const struct argument *argument_compile(struct arena *arena, struct map *keys,
                                        const struct variable *variable, const struct source *source);

// Likewise for its `trusted` key.
const struct argument *argument_compile_trusted(struct arena *arena, struct map *keys,
                                                const struct variable *variable, const struct source *source);

// Gives VALUE_MISSING for what is absent or null. False, with a message in `clash`, when `object` states the
// variable twice with different values.
MUST_USE bool argument_read(const struct argument *argument, struct arena *arena, const struct json *object,
                            struct value *value, str *clash);
