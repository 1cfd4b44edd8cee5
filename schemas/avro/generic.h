// avro-c's generic values for a schema of our own parsing.
#pragma once

#include "schemas/avro/shape.h"

#include <avro.h>

// The class of values that have the schema's encoding. To keep avro-c away from names and from text with a
// NUL in it, a string is held as bytes, an enum or an int as a long, a map as an array of pairs and what
// takes no bytes as null. NULL when avro-c refuses it.
MUST_USE avro_value_iface_t *generic_class_new(const struct shape *shape);
