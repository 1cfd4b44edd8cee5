// Reads what ICME PreFlight answers: server-sent events, of which one says `done` or `error`.
#pragma once

#include "solver/remote/answer.h"
#include "solver/remote/protocol.h"

// With ATTEMPT_DONE the answer is set, and its facts have the service's names.
enum attempt icme_read_reply(struct arena *arena, str stream, struct remote_answer *answer,
                             struct error *error);
