// What `replay` shows: decisions or a backtest's flips on standard output, progress and a summary on standard
// error, and the HTML report.
#pragma once

#include "consumer/replay/replay.h"

// `report_path` may be NULL.
MUST_USE bool replay_output_run(const struct replay_options *options, bool json, const char *report_path,
                                struct error *error);
