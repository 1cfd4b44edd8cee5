// Cuts a block of text into labelled sentences, and knows where in its file each byte stands.
#pragma once

#include "base/yaml_tree.h"

struct passage {
    str text;
    int line, column; // of its first byte
    int indent;       // of its later lines; -1 when the file's lines are not its own, as in quotes
    size_t at;        // how far it has been read
    int lines_read;
};

struct labelled {
    str label; // empty when it has none
    str text;  // the sentence; it may run over several lines
    int line;
};

// A scalar of the YAML file whose text is `source`.
struct passage passage_of(const struct yaml *node, str source);

// False at the end. Blank lines and comments are passed over.
bool passage_next(struct passage *passage, struct arena *scratch, struct labelled *sentence);

// The place of a byte of the passage, as a node that has only that.
struct yaml passage_place(const struct passage *passage, const char *byte);

// Takes a label, such as "Rule 3:" or "3.", off the front of `line`.
str passage_take_label(str *line);
