// SIGTERM and SIGINT as a request to stop cleanly, and SIGHUP as a request to reload. Any thread may ask.
#pragma once

#include <stdbool.h>
#include <stdint.h>

// Call once, before starting threads. A second SIGTERM or SIGINT ends the process at once.
void stop_watch_signals(void);

void stop_request(void);
bool stop_requested(void);

// Sleeps, but no longer than until a stop is requested. Returns whether one is.
bool stop_wait(int64_t timeout_ms);

// Whether SIGHUP has come since the last call.
bool stop_take_reload(void);
