// An agent's words, quoted for a model to read.
#pragma once

#include "base/buf.h"

// Appends JSON text with every character escaped that could pass for a line end or a quotation mark, or
// could not be seen. It stays the same JSON.
void quote_json(struct buf *out, str json);

// As a JSON string, likewise.
void quote_text(struct buf *out, str text);
