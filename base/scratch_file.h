// A private file in TMPDIR, or /tmp, that has no name and is gone once it is closed.
#pragma once

#include "base/error.h"

#include <stdio.h>

MUST_USE FILE *scratch_file_open(struct error *error);

// Writes all that it holds to `out`. On failure errno says why.
MUST_USE bool scratch_file_copy(FILE *file, FILE *out);
