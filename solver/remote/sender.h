// Turns jobs into HTTP requests and replies into results, within the limits. It belongs to a caller's thread.
#pragma once

#include "solver/remote/jobs.h"
#include "solver/remote/protocol.h"

struct sender;

// The configuration must outlive it. A wake of `waker` ends sender_run's wait.
MUST_USE struct sender *sender_new(const struct caller_config *config, struct jobs *jobs, struct waker *waker,
                                   struct error *error);
void sender_free(struct sender *sender); // takes NULL

// Takes over a job that is in no queue.
void sender_add(struct sender *sender, struct job *job);

// Sends what may be sent, waits until something happens, and appends the jobs that now have a result.
void sender_run(struct sender *sender, struct job_queue *settled);
