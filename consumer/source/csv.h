// Reads CSV with a header, and makes each row an action in JSON.
#pragma once

#include "base/input.h"
#include "consumer/source/file.h"

struct csv_reader;

// Whether one of the first lines of `start` is a header of actions. What stands above it is a title.
bool csv_has_header(str start);

MUST_USE struct csv_reader *csv_reader_open(struct input *input, const struct file_options *options,
                                            struct error *error);
void csv_reader_close(struct csv_reader *reader); // takes NULL

MUST_USE enum source_read csv_reader_next(struct csv_reader *reader, struct record *record,
                                          struct error *error);
