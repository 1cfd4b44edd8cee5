// How a registry's entries are read and indexed, for each type that rules compare them with.
#pragma once

#include "solver/policy/policy.h"

enum entry_form {
    ENTRY_VALUE,      // `key` is a value, as value_text gives it
    ENTRY_HOST,       // `key` is the host of a URL or the domain of an address
    ENTRY_SUBDOMAINS, // `key` is how such a host ends, dot included
};

struct registry_entry {
    enum entry_form form;
    str key;
};

// False when the text could never match a value of the type.
MUST_USE bool registry_read_entry(struct arena *arena, enum value_type type, str text,
                                  struct registry_entry *entry);

// Indexes the entries for each type whose bit is set. Gives the first entry that none of those types can
// read, or NO_INDEX.
MUST_USE size_t registry_index_build(struct arena *arena, struct registry *registry, unsigned types);
void registry_index_free(struct registry *registry);
