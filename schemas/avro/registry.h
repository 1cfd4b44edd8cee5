// Calls to the Schema Registry that the settings name. They block, for no longer than its time-out.
#pragma once

#include "base/settings.h"

// Registers the schema under the subject TOPIC-value, or finds it there if it may not be registered.
MUST_USE bool registry_register(const struct settings *settings, const char *topic, str schema, uint64_t *id,
                                struct error *error);

enum registry_answer {
    REGISTRY_FOUND,
    REGISTRY_REFUSED, // the id is at fault, and asking again will not help
    REGISTRY_AWAY,    // an outage, or settings that an operator must mend
};

MUST_USE enum registry_answer registry_fetch(const struct settings *settings, uint64_t id,
                                             struct arena *arena, str *schema, struct error *error);
