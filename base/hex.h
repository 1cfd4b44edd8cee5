// Bytes as lower-case hexadecimal, and back.
#pragma once

#include "base/arena.h"
#include "base/buf.h"

void hex_write(struct buf *out, str bytes);
str hex_text(struct arena *arena, str bytes);

// False unless `text` is exactly `size` bytes of hexadecimal, in either case.
MUST_USE bool hex_parse(str text, void *bytes, size_t size);
