// Text on its way to standard output.
#pragma once

#include "base/buf.h"
#include "cli/command.h"

// Writes the text and empties it. False when standard output could not take it.
MUST_USE bool output_flush(struct buf *text, struct error *error);

// Writes the text unless the status is EXIT_TROUBLE, and frees it. A failure to write gives EXIT_TROUBLE.
MUST_USE enum exit_status output_end(struct buf *text, enum exit_status status, struct error *error);
