// The gate: runs each allowed action at most once, and reports how it ended.
#pragma once

#include "consumer/gate/executor.h"

// Returns when a stop is requested, once the action in hand has ended; with `until_end`, also at the end of
// the topic. A reload request reads the keys again.
MUST_USE bool gate_run(const struct settings *settings, const struct executor *executor, bool until_end,
                       struct error *error);
