// The other schemas that records may be written with: files that the settings list, and what the Schema
// Registry holds. One thread.
#pragma once

#include "schemas/avro/frame.h"
#include "schemas/avro/registry.h"
#include "schemas/avro/resolver.h"

struct writers;

// The settings and `reader` must outlive it.
MUST_USE struct writers *writers_new(const struct settings *settings, const struct shape *reader,
                                     struct error *error);
void writers_free(struct writers *writers); // takes NULL

// The resolver lasts until the next call.
MUST_USE enum registry_answer writers_find(struct writers *writers, struct frame frame,
                                           struct resolver **resolver, struct error *error);
