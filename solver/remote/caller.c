#include "solver/remote/caller.h"

#include "base/clock.h"
#include "base/log.h"
#include "solver/remote/sender.h"

#include <pthread.h>
#include <signal.h>
#include <stdlib.h>

// A cache that fails may take long to do so, and is then left alone for a while.
enum { CACHE_BATCH = 512, CACHE_REST_MS = 5 * SECOND_MS };

struct caller {
    struct caller_config config;
    struct waker *waker;
    struct jobs *jobs;
    pthread_t thread;
    bool running;
    atomic_bool stopping;
    // The rest belongs to the thread.
    struct sender *sender;
    struct arena *arena;
    int64_t cache_rests_until_ms;
    struct job *batch[CACHE_BATCH];
    struct cache_entry entries[CACHE_BATCH];
};

static bool cache_is_usable(const struct caller *caller) {
    return caller->config.cache && caller->config.limits.cache_lifetime_ms &&
           clock_monotonic_ms() >= caller->cache_rests_until_ms;
}

static void rest_cache(struct caller *caller, const struct error *error) {
    log_warning("going without the cache for now: %s", error->message);
    caller->cache_rests_until_ms = clock_monotonic_ms() + CACHE_REST_MS;
}

// Moves jobs from the queue into the batch, and returns how many.
static size_t fill_batch(struct caller *caller, struct job_queue *queue) {
    size_t count = 0;
    arena_reset(caller->arena);
    for (struct job *job; count < CACHE_BATCH && (job = TAILQ_FIRST(queue)); count++) {
        TAILQ_REMOVE(queue, job, link);
        caller->batch[count] = job;
        caller->entries[count] =
            (struct cache_entry){job->key, job->result.answered ? job->result.text : (str){0}};
    }
    return count;
}

static void take_from_cache(struct job *job, str answer) {
    job_set_result(job, (struct call_result){.answered = true, .cached = true, .text = answer});
}

// Ends the new jobs that the cache can answer, and passes the others to the sender.
static void admit(struct caller *caller) {
    struct job_queue fresh = TAILQ_HEAD_INITIALIZER(fresh), hits = TAILQ_HEAD_INITIALIZER(hits);
    struct cache *cache = caller->config.cache;
    struct error error;
    jobs_take(caller->jobs, &fresh);
    for (size_t count; (count = fill_batch(caller, &fresh));) {
        if (cache_is_usable(caller) && !cache->get(cache, caller->entries, count, caller->arena, &error))
            rest_cache(caller, &error);
        for (size_t i = 0; i < count; i++) {
            if (caller->entries[i].value.len) {
                take_from_cache(caller->batch[i], caller->entries[i].value);
                TAILQ_INSERT_TAIL(&hits, caller->batch[i], link);
            } else {
                sender_add(caller->sender, caller->batch[i]);
            }
        }
    }
    jobs_end(caller->jobs, &hits);
}

// An answer is stored before anyone sees it, since another node's may have got there first.
static void conclude(struct caller *caller, struct job_queue *settled) {
    struct job_queue ended = TAILQ_HEAD_INITIALIZER(ended);
    struct cache *cache = caller->config.cache;
    int64_t lifetime_ms = caller->config.limits.cache_lifetime_ms;
    struct error error;
    for (size_t count; (count = fill_batch(caller, settled));) {
        if (cache_is_usable(caller) &&
            !cache->add(cache, caller->entries, count, lifetime_ms, caller->arena, &error))
            rest_cache(caller, &error);
        for (size_t i = 0; i < count; i++) {
            struct job *job = caller->batch[i];
            if (caller->entries[i].value.len && !str_eq(caller->entries[i].value, job->result.text))
                take_from_cache(job, caller->entries[i].value);
            TAILQ_INSERT_TAIL(&ended, job, link);
        }
    }
    jobs_end(caller->jobs, &ended);
}

static void *run(void *context) {
    struct caller *caller = context;
    struct job_queue settled = TAILQ_HEAD_INITIALIZER(settled);
    // Signals are for other threads, and a TLS write to a closed socket raises SIGPIPE.
    sigset_t all;
    sigfillset(&all);
    pthread_sigmask(SIG_BLOCK, &all, NULL);
    while (!caller->stopping) {
        admit(caller);
        sender_run(caller->sender, &settled);
        conclude(caller, &settled);
    }
    return NULL;
}

static bool start(struct caller *caller, struct error *error) {
    caller->sender = sender_new(&caller->config, caller->jobs, caller->waker, error);
    if (!caller->sender)
        return false;
    int code = pthread_create(&caller->thread, NULL, run, caller);
    caller->running = code == 0;
    return caller->running || error_set(error, "cannot start a thread: %s", strerror(code));
}

struct caller *caller_new(const struct caller_config *config, struct error *error) {
    struct waker *waker = waker_new(error);
    if (!waker)
        return NULL;
    struct caller *caller = MEMORY_NEW(struct caller);
    caller->config = *config;
    caller->waker = waker;
    caller->jobs = jobs_new(waker);
    caller->arena = arena_new();
    if (start(caller, error))
        return caller;
    caller_free(caller);
    return NULL;
}

void caller_free(struct caller *caller) {
    if (!caller)
        return;
    caller->stopping = true;
    waker_wake(caller->waker);
    if (caller->running)
        pthread_join(caller->thread, NULL);
    sender_free(caller->sender);
    jobs_free(caller->jobs);
    arena_free(caller->arena);
    waker_free(caller->waker);
    free(caller);
}

struct call *call_start(struct caller *caller, const struct digest *key, str question, struct waker *waker) {
    return jobs_add(caller->jobs, key, question, waker);
}
