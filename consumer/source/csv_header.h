// What the columns of a CSV file of actions mean.
#pragma once

#include "solver/policy/policy_set.h"

enum column_use {
    COLUMN_IGNORED,
    COLUMN_TEXT,     // a field of the action that is text
    COLUMN_TIME,     // its time
    COLUMN_JSON,     // a field that is JSON in the cell
    COLUMN_ARGUMENT, // one argument: `args.NAME`, or any other name when there is no `args` column
    COLUMN_CONTEXT,  // `context.NAME`
};

struct column {
    enum column_use use;
    str name;                // of the field, or the dotted path within `args` or `context`
    bool is_number, is_text; // how the policies read this argument, where they do
};

struct csv_header {
    char delimiter;
    struct column *columns;
    size_t count;
    size_t *by_name; // the columns' indexes, sorted so that paths with one parent are neighbours
};

// The delimiter under which `line` names an agent column and a tool, text or call column; 0 if none does.
char csv_header_delimiter(struct arena *arena, str line);

// `policies` may be NULL.
MUST_USE bool csv_header_read(struct arena *arena, str line, const struct policy_set *policies,
                              struct csv_header *header, struct error *error);
