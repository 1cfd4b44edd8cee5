// Every decision as a row of the page's table: a line of JSON that page.js reads by position. Rows are
// deflated in chunks and written as base64, so that no text of an agent's stands in the HTML itself.
#pragma once

#include "consumer/replay/summary.h"

#include <stdio.h>

struct rows;

MUST_USE struct rows *rows_new(struct error *error);
void rows_free(struct rows *rows); // takes NULL

// `*row` is set to the row's JSON, which lasts until the next call.
MUST_USE bool rows_add(struct rows *rows, const struct replayed *entry, bool suspect, str *row,
                       struct error *error);

// Writes the chunks as inert script elements. False on an error of either file, with errno set.
MUST_USE bool rows_write(struct rows *rows, FILE *out);

// A JSON string of text with its hidden characters spelled out, cut short if it is very long.
void rows_write_text(struct buf *out, str text);
