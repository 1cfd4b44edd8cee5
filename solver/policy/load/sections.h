// The sections of a policy file, in the order in which they are read.
#pragma once

#include "solver/policy/load/loader.h"

MUST_USE bool kinds_load(struct loader *loader); // and the variables

// One declaration of a variable, for a kind or for EVERY_KIND.
MUST_USE bool variables_add(struct loader *loader, const struct yaml *node, size_t kind, bool is_standard);

MUST_USE bool totals_load(struct loader *loader);

// The variable for a count that a rule needs, which is added unless another rule needs it too.
MUST_USE bool totals_add_count(struct loader *loader, const struct total *count, size_t *variable,
                               struct error *error);

MUST_USE bool registries_load(struct loader *loader);

// For grammar.find_registry, with the loader as its context: "approved registry" is approved-registry.txt.
MUST_USE bool registries_find_beside(void *context, str name, size_t *registry, struct error *error);

MUST_USE bool rules_load(struct loader *loader); // and the assumptions

// After the rules, which say as what each registry's entries are read.
MUST_USE bool registries_index(struct loader *loader);

// After the rules: marks what they use, and the standard kinds that they do not speak of.
void kinds_mark_spoken(struct loader *loader);
