// Cuts JSON that is not one value to a line into its values: the elements of an array, or indented objects
// one after another. It only finds where each ends, so a damaged one costs its own decision alone.
#pragma once

#include "base/input.h"
#include "consumer/source/file.h"

struct value_reader {
    struct input *input;
    size_t max_bytes;
    int64_t newlines;
    bool in_array;
    struct buf value;
};

MUST_USE enum source_read value_reader_next(struct value_reader *reader, struct record *record,
                                            struct error *error);
