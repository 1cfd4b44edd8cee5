// TLS on a Redis connection, where the linked hiredis has it.
#pragma once

#include "reconcile/redis/address.h"

#include <hiredis.h>

// False, with advice, in a build without it.
MUST_USE bool redis_tls_available(struct error *error);

// Shakes hands on a new connection. The certificate must name the address's host.
MUST_USE bool redis_tls_start(redisContext *context, const struct settings *settings,
                              const struct redis_address *address, struct error *error);
