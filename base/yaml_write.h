// Users' text in YAML that we write.
#pragma once

#include "base/buf.h"

// As a scalar that is safe anywhere, flow style included: plain where that reads back the same, else quoted.
void yaml_write_text(struct buf *out, str text);

// Valid JSON as a YAML flow node. They differ in the characters that may stand unescaped in a string.
void yaml_write_json(struct buf *out, str json);
