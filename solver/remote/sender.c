#include "solver/remote/sender.h"

#include "base/clock.h"
#include "base/http/client.h"
#include "base/log.h"
#include "solver/remote/throttle.h"

#include <stdlib.h>

// While a request is out, one that is not full waits LINGER_MS for more questions.
enum { LINGER_MS = 1, BATCH_BYTES = 256 * 1024, IDLE_MS = MINUTE_MS };

// Its jobs count as in flight until they are settled, also while they wait for a retry.
struct request {
    struct sender *sender;
    struct arena *arena;
    struct job **jobs;
    str *questions;
    size_t count;
    int64_t attempts, deadline_ms, retry_ms;
    TAILQ_ENTRY(request) link;
};

TAILQ_HEAD(request_queue, request);

struct sender {
    const struct caller_config *config;
    struct jobs *jobs;
    struct http_client *client;
    struct job_queue waiting, settled;
    struct request_queue sent, retries; // the latter by `retry_ms`
    size_t waiting_count, in_flight, max_in_flight, batch;
    struct pace pace;
    struct breaker breaker;
    struct error last_failure;
};

static size_t smaller(size_t a, size_t b) {
    return a < b ? a : b;
}

struct sender *sender_new(const struct caller_config *config, struct jobs *jobs, struct waker *waker,
                          struct error *error) {
    enum { MOST_CONNECTIONS = 20000 };
    const struct call_limits *limits = &config->limits;
    size_t wanted =
        limits->in_flight ? smaller((size_t)limits->in_flight, MOST_CONNECTIONS) : MOST_CONNECTIONS;
    size_t connections = http_connections_available(wanted);
    if (limits->in_flight && connections < wanted)
        log_warning("the limit on open files allows %zu calls to %s at once, not %zu", connections,
                    config->name, wanted);
    struct http_client *client = http_client_new(connections, waker, error);
    if (!client)
        return NULL;
    struct sender *sender = MEMORY_NEW(struct sender);
    *sender = (struct sender){
        .config = config,
        .jobs = jobs,
        .client = client,
        .max_in_flight = connections,
        .batch = limits->batch ? smaller((size_t)limits->batch, connections) : 1,
        .pace = {.per_second = limits->per_second},
        .breaker = {.threshold = limits->breaker_failures, .pause_ms = limits->breaker_pause_ms},
    };
    TAILQ_INIT(&sender->waiting);
    TAILQ_INIT(&sender->settled);
    TAILQ_INIT(&sender->sent);
    TAILQ_INIT(&sender->retries);
    return sender;
}

void sender_free(struct sender *sender) {
    if (!sender)
        return;
    http_client_free(sender->client);
    TAILQ_CONCAT(&sender->sent, &sender->retries, link);
    for (struct request *request = TAILQ_FIRST(&sender->sent), *next; request; request = next) {
        next = TAILQ_NEXT(request, link);
        arena_free(request->arena);
    }
    free(sender);
}

void sender_add(struct sender *sender, struct job *job) {
    TAILQ_INSERT_TAIL(&sender->waiting, job, link);
    sender->waiting_count++;
}

static struct job *take_waiting(struct sender *sender) {
    struct job *job = TAILQ_FIRST(&sender->waiting);
    TAILQ_REMOVE(&sender->waiting, job, link);
    sender->waiting_count--;
    return job;
}

static void settle(struct sender *sender, struct job *job, struct call_result result) {
    job_set_result(job, result);
    TAILQ_INSERT_TAIL(&sender->settled, job, link);
}

static struct call_result failure_result(const struct error *error) {
    return (struct call_result){.retryable = true, .text = str_from(error->message)};
}

static void record(struct sender *sender, const struct error *failure) {
    int64_t before = sender->breaker.failures;
    breaker_record(&sender->breaker, !failure, clock_monotonic_ms());
    if (failure)
        sender->last_failure = *failure;
    if (failure && !before)
        log_warning("%s", failure->message);
    if (!failure && before)
        log_info("%s answers again", sender->config->name);
}

// `results` is NULL after a failure.
static void finish(struct request *request, const struct call_result *results, struct error *failure) {
    struct sender *sender = request->sender;
    if (!results)
        error_prepend(failure, "%s gave no answer", sender->config->name);
    record(sender, results ? NULL : failure);
    for (size_t i = 0; i < request->count; i++)
        settle(sender, request->jobs[i], results ? results[i] : failure_result(failure));
    sender->in_flight -= request->count;
    arena_free(request->arena);
}

static enum attempt read_status(struct request *request, const struct http_reply *reply,
                                struct call_result *results, struct error *error) {
    const struct caller_config *config = request->sender->config;
    bool denied = reply->status == 401 || reply->status == 403;
    str cause = denied                     ? STR("the key or token is missing, wrong or not enough")
                : reply->status / 100 == 3 ? STR("redirects are not followed")
                : config->protocol.explain ? config->protocol.explain(config->context, reply, request->arena)
                                           : (str){0};
    error_format(error, "HTTP %d%s%.*s", reply->status, cause.len ? ": " : "", STR_ARG(cause));
    if (reply->status != 400 && reply->status != 413 && reply->status != 422)
        return http_status_is_transient(reply->status) ? ATTEMPT_AGAIN : ATTEMPT_FAILED;
    // The question may be at fault, and one agent's questions must not open the breaker for all.
    error_prepend(error, "%s gave no answer", config->name);
    for (size_t i = 0; i < request->count; i++)
        results[i] = failure_result(error);
    return ATTEMPT_DONE;
}

static enum attempt read_reply(struct request *request, const struct http_reply *reply,
                               const struct error *broken, struct call_result *results, struct error *error) {
    const struct caller_config *config = request->sender->config;
    if (reply->status >= 300)
        return read_status(request, reply, results, error);
    if (!broken || (reply->status / 100 == 2 && config->protocol.reads_broken_replies && !reply->lasting)) {
        enum attempt attempt =
            config->protocol.read(config->context, reply, request->arena, results, request->count, error);
        if (!broken || attempt != ATTEMPT_AGAIN)
            return attempt;
    }
    *error = *broken;
    return reply->lasting ? ATTEMPT_FAILED : ATTEMPT_AGAIN;
}

static bool schedule_retry(struct request *request, int64_t retry_after_ms) {
    struct request_queue *retries = &request->sender->retries;
    request->retry_ms = clock_monotonic_ms() + backoff_ms(request->attempts, retry_after_ms);
    if (request->attempts > request->sender->config->limits.retries ||
        request->retry_ms >= request->deadline_ms)
        return false;
    struct request *before = TAILQ_LAST(retries, request_queue);
    while (before && before->retry_ms > request->retry_ms)
        before = TAILQ_PREV(before, request_queue, link);
    if (before)
        TAILQ_INSERT_AFTER(retries, before, request, link);
    else
        TAILQ_INSERT_HEAD(retries, request, link);
    return true;
}

static void on_reply(void *context, const struct http_reply *reply, const struct error *broken) {
    struct request *request = context;
    struct call_result *results = ARENA_ARRAY(request->arena, struct call_result, request->count);
    struct error error;
    TAILQ_REMOVE(&request->sender->sent, request, link);
    for (size_t i = 0; i < request->count; i++)
        results[i].question = request->questions[i];
    enum attempt attempt = read_reply(request, reply, broken, results, &error);
    if (attempt != ATTEMPT_AGAIN || !schedule_retry(request, reply->retry_after_ms))
        finish(request, attempt == ATTEMPT_DONE ? results : NULL, &error);
}

static bool start_attempt(struct request *request, int64_t now_ms, struct error *error) {
    struct sender *sender = request->sender;
    const struct caller_config *config = sender->config;
    struct http_request http = {0};
    if (now_ms >= request->deadline_ms)
        return error_set(error, "timed out");
    config->protocol.write(config->context, request->questions, request->count, request->arena, &http);
    http.timeout_ms = request->deadline_ms - now_ms;
    http.max_reply_bytes = (size_t)config->limits.max_reply_bytes;
    http.ca_file = config->ca_file;
    request->attempts++;
    pace_spend(&sender->pace, request->count);
    return http_client_start(sender->client, &http, on_reply, request, error);
}

static void send_request(struct request *request, int64_t now_ms) {
    struct error error;
    if (start_attempt(request, now_ms, &error))
        TAILQ_INSERT_TAIL(&request->sender->sent, request, link);
    else
        finish(request, NULL, &error);
}

// NULL when nobody waits for any of the jobs.
static struct request *gather(struct sender *sender, size_t most, int64_t now_ms) {
    int64_t timeout_ms = sender->config->limits.timeout_ms;
    struct arena *arena = arena_new();
    struct request *request = ARENA_NEW(arena, struct request);
    *request = (struct request){
        .sender = sender,
        .arena = arena,
        .jobs = ARENA_ARRAY(arena, struct job *, most),
        .questions = ARENA_ARRAY(arena, str, most),
        .deadline_ms = now_ms + (timeout_ms ? timeout_ms : HTTP_DEFAULT_TIMEOUT_MS),
    };
    for (size_t bytes = 0; sender->waiting_count && request->count < most && bytes < BATCH_BYTES;) {
        struct job *job = take_waiting(sender);
        if (jobs_drop_unwanted(sender->jobs, job))
            continue;
        request->jobs[request->count] = job;
        request->questions[request->count++] = job->question;
        bytes += job->question.len;
    }
    sender->in_flight += request->count;
    if (request->count)
        return request;
    arena_free(arena);
    return NULL;
}

static void fail_waiting(struct sender *sender) {
    struct error error;
    error_format(&error, "not sent, after repeated failures: %s", sender->last_failure.message);
    while (sender->waiting_count)
        settle(sender, take_waiting(sender), failure_result(&error));
}

// This and the next return how long there is nothing more for them to do.
static int64_t send_retries(struct sender *sender, int64_t now_ms) {
    for (struct request *request; (request = TAILQ_FIRST(&sender->retries));) {
        if (request->retry_ms > now_ms)
            return request->retry_ms - now_ms;
        if (!pace_allowance(&sender->pace, now_ms))
            return pace_wait_ms(&sender->pace);
        TAILQ_REMOVE(&sender->retries, request, link);
        send_request(request, now_ms);
    }
    return IDLE_MS;
}

static int64_t send_waiting(struct sender *sender, int64_t now_ms) {
    while (sender->waiting_count) {
        enum breaker_state state = breaker_state(&sender->breaker, now_ms);
        size_t room = smaller(sender->max_in_flight - sender->in_flight, sender->batch);
        if (state == BREAKER_OPEN)
            fail_waiting(sender);
        if (state == BREAKER_OPEN || state == BREAKER_PROBING || !room)
            break;
        size_t allowance = pace_allowance(&sender->pace, now_ms);
        if (!allowance)
            return pace_wait_ms(&sender->pace);
        if (sender->in_flight && sender->waiting_count < room &&
            now_ms < TAILQ_FIRST(&sender->waiting)->started_ms + LINGER_MS)
            return LINGER_MS;
        struct request *request = gather(sender, smaller(room, allowance), now_ms);
        if (request) {
            sender->breaker.probing = state == BREAKER_READY;
            send_request(request, now_ms);
        }
    }
    return IDLE_MS;
}

void sender_run(struct sender *sender, struct job_queue *settled) {
    int64_t now_ms = clock_monotonic_ms();
    int64_t retry_wait_ms = send_retries(sender, now_ms), wait_ms = send_waiting(sender, now_ms);
    wait_ms = retry_wait_ms < wait_ms ? retry_wait_ms : wait_ms;
    http_client_run(sender->client, TAILQ_EMPTY(&sender->settled) ? wait_ms : 0);
    TAILQ_CONCAT(settled, &sender->settled, link);
}
