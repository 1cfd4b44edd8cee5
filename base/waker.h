// Lets any thread wake one that waits for work. It is a file descriptor, so it can be polled with others.
#pragma once

#include "base/error.h"

#include <stdint.h>

struct waker;

MUST_USE struct waker *waker_new(struct error *error);
void waker_free(struct waker *waker); // takes NULL

// Safe in a signal handler. A wake with nobody waiting is kept for the next wait.
void waker_wake(struct waker *waker);

// Returns after a wake or the time-out; a negative time-out is none.
void waker_wait(struct waker *waker, int64_t timeout_ms);

int waker_fd(const struct waker *waker);
