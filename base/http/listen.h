// Opens the socket that a server listens on.
#pragma once

#include "base/buf.h"
#include "base/error.h"

// `address` is as in server.h. Appends to `bound` the "HOST:PORT" that was taken.
MUST_USE bool listen_open(const char *address, bool loopback_only, int *fd, struct buf *bound,
                          struct error *error);
