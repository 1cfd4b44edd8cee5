// The state of one policy's compilation, and readers of YAML nodes whose errors say where.
#pragma once

#include "base/map.h"
#include "base/yaml_tree.h"
#include "solver/policy/grammar/grammar.h"
#include "solver/policy/load/origin.h"

// Where a registry's entries stand, for an error about one of them.
struct registry_place {
    const struct yaml *node;
    str file, text; // empty for a list in place
};

struct loader {
    struct policy *policy;
    struct arena *arena; // the policy's
    const char *path;
    const struct yaml *own, *standard;  // either may be NULL
    struct map *declared[NAME_CLASSES]; // from name_key to an index
    size_t own_kind_count;              // the standard ones come after
    struct registry_place *places;
    struct grammar grammar;
    struct error *error;
};

// "FILE:LINE:COLUMN: cause". Yields false.
#define loader_fail(loader, node, ...) (loader_report(loader, node, __VA_ARGS__), error_failed())
void loader_report(struct loader *loader, const struct yaml *node, const char *format, ...) PRINTF_LIKE(3, 4);

// The readers take NULL, for a key that is not there, and then leave their result as it was.

// A map, or nothing. With `keys`, which ends with NULL, any other key is refused.
MUST_USE bool loader_map(struct loader *loader, const struct yaml *node, const char *const *keys);
MUST_USE bool loader_text(struct loader *loader, const struct yaml *node, str *text); // not empty
MUST_USE bool loader_texts(struct loader *loader, const struct yaml *node, struct str_list *texts); // or one
MUST_USE bool loader_flag(struct loader *loader, const struct yaml *node, bool *flag);
MUST_USE bool loader_duration(struct loader *loader, const struct yaml *node, int64_t *duration_ms);
MUST_USE bool loader_choice(struct loader *loader, const struct yaml *node, const char *const *names,
                            size_t count, int *choice);

// The first entry of the map under `key`, or NULL.
const struct yaml *loader_entries(const struct yaml *map, const char *key);

size_t loader_find(struct loader *loader, enum name_class category, str name); // or NO_INDEX
MUST_USE bool loader_declare(struct loader *loader, enum name_class category, const struct yaml *key,
                             size_t index);

// Finds a name that `node` refers to, or suggests the nearest.
MUST_USE bool loader_resolve(struct loader *loader, enum name_class category, const struct yaml *node,
                             str name, size_t *index);
