// Host names and IP addresses, as the WHATWG URL standard reads them.
#pragma once

#include "base/arena.h"

// Gives a lower-case ASCII name without a final dot, a dotted IPv4 address, or an IPv6 address in brackets.
// False when `text` is no host, or when common parsers would reach different hosts.
MUST_USE bool host_read(struct arena *arena, str text, str *host, bool *raw_ip);
