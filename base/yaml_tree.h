// YAML as a tree in an arena, with each node's place in its file. A repeated key is refused.
#pragma once

#include "base/arena.h"
#include "base/error.h"

enum yaml_kind { YAML_KIND_SCALAR, YAML_KIND_LIST, YAML_KIND_MAP };

struct yaml {
    enum yaml_kind kind;
    int line, column;       // from 1
    str text;               // of a scalar, with a NUL after it
    char style;             // of a scalar: 0 when plain, else one of ' " | >
    size_t count;           // of elements or entries
    const struct yaml *key; // when this is the value of an entry; always a scalar
    struct yaml *first, *next;
};

// Errors read "NAME:LINE:COLUMN: cause". An empty document is a null scalar.
MUST_USE const struct yaml *yaml_parse(struct arena *arena, const char *name, str text, struct error *error);
MUST_USE const struct yaml *yaml_load(struct arena *arena, const char *path, struct error *error);

// NULL when `map` is NULL, is no map, or lacks the key.
const struct yaml *yaml_get(const struct yaml *map, const char *key);

// Whether the node is a plain scalar that is empty, `~` or `null`.
bool yaml_is_null(const struct yaml *node);
