// The calls that have not ended, and who waits for each: all that a caller's thread shares with others.
// A job is one question, however many calls ask it.
#pragma once

#include "solver/remote/call.h"

#include <stdatomic.h>
#include <sys/queue.h>

struct job {
    struct digest key;
    str question;
    int64_t started_ms;
    struct call_result result; // set by job_set_result
    TAILQ_ENTRY(job) link;     // for whoever holds the job
    // The rest is jobs.c's own.
    LIST_HEAD(, call) calls;
    atomic_bool ended;
};

TAILQ_HEAD(job_queue, job);

struct jobs;

// `waker` is woken when there are jobs to take.
struct jobs *jobs_new(struct waker *waker);
void jobs_free(struct jobs *jobs); // with those that have not ended

struct call *jobs_add(struct jobs *jobs, const struct digest *key, str question, struct waker *waker);

// Appends the new jobs to `queue`. Their taker holds each until it ends or is dropped.
void jobs_take(struct jobs *jobs, struct job_queue *queue);

// Frees a job that nobody waits for any more, and says whether it did. It must be in no queue.
bool jobs_drop_unwanted(struct jobs *jobs, struct job *job);

// Copies the text.
void job_set_result(struct job *job, struct call_result result);

// Hands each job of the queue, which has its result, to those who wait, and empties the queue.
void jobs_end(struct jobs *jobs, struct job_queue *queue);
