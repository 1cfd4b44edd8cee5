// A private file in TMPDIR, or /tmp, that has no name and is gone once it is closed.
#pragma once

#include "base/error.h"

#include <stdio.h>

MUST_USE FILE *scratch_file_open(struct error *error);
