#include "solver/remote/jobs.h"

#include "base/clock.h"
#include "base/map.h"

#include <pthread.h>
#include <stdlib.h>

struct call {
    struct jobs *jobs;
    struct job *job;
    struct waker *waker;
    LIST_ENTRY(call) link;
};

// A job belongs to `open` until it ends, and then to its calls.
struct jobs {
    pthread_mutex_t lock;
    struct map *open;
    struct job_queue fresh;
    struct waker *waker;
};

static void job_free(struct job *job) {
    free((char *)job->result.text.ptr);
    free(job);
}

struct jobs *jobs_new(struct waker *waker) {
    struct jobs *jobs = MEMORY_NEW(struct jobs);
    pthread_mutex_init(&jobs->lock, NULL);
    jobs->open = map_new();
    jobs->waker = waker;
    TAILQ_INIT(&jobs->fresh);
    return jobs;
}

void jobs_free(struct jobs *jobs) {
    str key;
    void *job;
    for (size_t position = 0; map_next(jobs->open, &position, &key, &job);)
        job_free(job);
    map_free(jobs->open);
    pthread_mutex_destroy(&jobs->lock);
    free(jobs);
}

static struct job *job_new(const struct digest *key, str question) {
    struct job *job = memory_alloc(sizeof *job + question.len);
    *job = (struct job){.key = *key, .started_ms = clock_monotonic_ms()};
    job->question = (str){(char *)(job + 1), question.len};
    if (question.len)
        memcpy(job + 1, question.ptr, question.len);
    return job;
}

struct call *jobs_add(struct jobs *jobs, const struct digest *key, str question, struct waker *waker) {
    struct job *job = job_new(key, question);
    struct call *call = memory_alloc(sizeof *call);

    pthread_mutex_lock(&jobs->lock);
    void **slot = map_slot(jobs->open, digest_str(&job->key));
    bool is_new = !*slot, is_first = is_new && TAILQ_EMPTY(&jobs->fresh);
    if (is_new) {
        *slot = job;
        TAILQ_INSERT_TAIL(&jobs->fresh, job, link);
    }
    *call = (struct call){.jobs = jobs, .job = *slot, .waker = waker};
    LIST_INSERT_HEAD(&call->job->calls, call, link);
    pthread_mutex_unlock(&jobs->lock);

    if (!is_new)
        job_free(job);
    if (is_first)
        waker_wake(jobs->waker);
    return call;
}

void jobs_take(struct jobs *jobs, struct job_queue *queue) {
    pthread_mutex_lock(&jobs->lock);
    TAILQ_CONCAT(queue, &jobs->fresh, link);
    pthread_mutex_unlock(&jobs->lock);
}

bool jobs_drop_unwanted(struct jobs *jobs, struct job *job) {
    pthread_mutex_lock(&jobs->lock);
    bool unwanted = LIST_EMPTY(&job->calls);
    if (unwanted)
        map_remove(jobs->open, digest_str(&job->key));
    pthread_mutex_unlock(&jobs->lock);
    if (unwanted)
        job_free(job);
    return unwanted;
}

void job_set_result(struct job *job, struct call_result result) {
    char *text = memory_zalloc(result.text.len + 1, 1);
    if (result.text.len)
        memcpy(text, result.text.ptr, result.text.len);
    free((char *)job->result.text.ptr);
    job->result = result;
    job->result.text.ptr = text;
}

// Each waker is woken once for a run of jobs, and only after they have ended.
struct wakes {
    struct waker *wakers[16];
    size_t count;
};

static void wakes_flush(struct wakes *wakes) {
    while (wakes->count)
        waker_wake(wakes->wakers[--wakes->count]);
}

static void wakes_add(struct wakes *wakes, struct waker *waker) {
    for (size_t i = 0; i < wakes->count; i++)
        if (wakes->wakers[i] == waker)
            return;
    if (wakes->count == COUNT_OF(wakes->wakers))
        wakes_flush(wakes);
    wakes->wakers[wakes->count++] = waker;
}

void jobs_end(struct jobs *jobs, struct job_queue *queue) {
    if (TAILQ_EMPTY(queue))
        return;
    struct wakes wakes = {0};
    int64_t now_ms = clock_monotonic_ms();
    // The lock covers the wakes too: once a call is released, its waker may be gone.
    pthread_mutex_lock(&jobs->lock);
    for (struct job *job = TAILQ_FIRST(queue), *next; job; job = next) {
        next = TAILQ_NEXT(job, link);
        map_remove(jobs->open, digest_str(&job->key));
        job->result.latency_ms = now_ms - job->started_ms;
        atomic_store_explicit(&job->ended, true, memory_order_release);
        for (struct call *call = LIST_FIRST(&job->calls); call; call = LIST_NEXT(call, link))
            wakes_add(&wakes, call->waker);
        if (LIST_EMPTY(&job->calls))
            job_free(job);
    }
    wakes_flush(&wakes);
    pthread_mutex_unlock(&jobs->lock);
    TAILQ_INIT(queue);
}

const struct call_result *call_poll(struct call *call) {
    return atomic_load_explicit(&call->job->ended, memory_order_acquire) ? &call->job->result : NULL;
}

void call_release(struct call *call) {
    if (!call)
        return;
    pthread_mutex_lock(&call->jobs->lock);
    LIST_REMOVE(call, link);
    bool is_last = call->job->ended && LIST_EMPTY(&call->job->calls);
    pthread_mutex_unlock(&call->jobs->lock);
    if (is_last)
        job_free(call->job);
    free(call);
}
