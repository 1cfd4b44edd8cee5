// Users' text made safe to show: what could move the cursor, recolour, hide or reorder is spelled out.
#pragma once

#include "base/buf.h"

void terminal_add(struct buf *out, str text);

// The same, between `lead`, which is our own text, and a line end.
void terminal_add_line(struct buf *out, const char *lead, str text);

// The same, cut with an ellipsis or padded with spaces to `width` characters.
void terminal_add_cell(struct buf *out, str text, size_t width);
