// One unbroken membership of the consumer group, with its own Kafka clients. Nothing of it survives a
// failure: the next session learns from Redis and Kafka what was done.
#pragma once

#include "consumer/serve/worker.h"

// Decides until a stop is requested or a new total has to be filled, and then publishes what it has settled.
MUST_USE bool session_run(struct worker *worker, struct history *history, struct error *error);

// Goes over to the edition in force. `worker->totals_filled` then tells whether it may decide.
MUST_USE bool session_follow_edition(struct worker *worker, struct error *error);
