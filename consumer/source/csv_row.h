// Splits CSV as RFC 4180 has it, with any delimiter. It does no I/O.
#pragma once

#include "base/arena.h"

// Whether a quoted cell is still open after `line`, given whether one was before it.
bool csv_row_continues(str line, char delimiter, bool open);

// The cells of a whole row, unquoted. False when a quoted cell is not closed, or text follows its quote.
MUST_USE bool csv_row_split(struct arena *arena, str row, char delimiter, struct str_list *cells);
