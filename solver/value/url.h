// URLs and e-mail addresses: the values that have a host.
#pragma once

#include "solver/value/value.h"

// Each sets `text`, `host` and `raw_ip`, or returns false.

// The scheme may be left out. The text loses its user name, password, default port and dot segments.
MUST_USE bool url_read(struct arena *arena, str text, struct value *value);

// One mailbox, bare or as `Name <address>`. The text is the address in lower case.
MUST_USE bool email_read(struct arena *arena, str text, struct value *value);
