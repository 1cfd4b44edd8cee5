// A cvc5 process, spoken to in SMT-LIB. It belongs to one thread.
#pragma once

#include "base/buf.h"
#include "base/error.h"

struct cvc5;

// Starts the process and tries it, so that a missing program is told at once.
MUST_USE struct cvc5 *cvc5_new(const char *program, struct error *error);
void cvc5_free(struct cvc5 *cvc5); // takes NULL

// Forgets all that was declared and asserted. cvc5 slows as it ages, so this may replace the process.
MUST_USE bool cvc5_begin(struct cvc5 *cvc5, struct error *error);

// Runs the commands, and gives what they printed, which lasts until the next call. After a failure, begin.
MUST_USE bool cvc5_run(struct cvc5 *cvc5, str commands, str *output, struct error *error);
