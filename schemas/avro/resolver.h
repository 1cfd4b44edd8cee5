// Schema resolution: rewrites a record of a writer's schema as one of ours. avro-c decodes the record once
// it has been checked. Fields and enum symbols are matched here, by name, since avro-c matches symbols by
// position and ignores defaults. One thread.
#pragma once

#include "schemas/avro/shape.h"

struct resolver;

// Both trees must outlive it.
MUST_USE struct resolver *resolver_new(const struct shape *writer, const struct shape *reader,
                                       struct error *error);
void resolver_free(struct resolver *resolver); // takes NULL

// `body` is one whole untrusted record. After a failure `out` holds the fields before the one at fault.
MUST_USE bool resolver_rewrite(struct resolver *resolver, str body, struct buf *out, struct error *error);
