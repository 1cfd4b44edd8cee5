#include "solver/remote/remote.h"

#include "solver/remote/backend.h"
#include "solver/remote/caller.h"

#include <errno.h>
#include <unistd.h>

struct remote {
    struct arena *arena;
    const struct backend *backend;
    void *service;
    struct caller *caller;
};

struct remote_call {
    struct arena *arena;
    const struct backend *backend;
    const void *notes;
    struct call *call; // NULL when the question could not be put
    struct remote_answer answer;
    bool ended;
};

static bool is_none(const struct settings *settings) {
    return !settings->remote || strcmp(settings->remote, "none") == 0;
}

static bool open_service(struct remote *remote, const struct settings *settings, struct error *error) {
    if (!settings->remote_in_flight || !settings->remote_timeout_ms)
        return error_set(error, "remote_in_flight and remote_timeout must be above zero");
    if (settings->remote_batch > QUESTION_MAX_LINES)
        return error_set(error, "remote_batch must be at most %d", QUESTION_MAX_LINES);
    if (settings->remote_ca_file && access(settings->remote_ca_file, R_OK) != 0)
        return error_set(error, "cannot read %s: %s", settings->remote_ca_file, strerror(errno));
    remote->backend = strcmp(settings->remote, backend_bedrock.name) == 0 ? &backend_bedrock
                      : strcmp(settings->remote, backend_icme.name) == 0  ? &backend_icme
                                                                          : &backend_interlock;
    remote->service = remote->backend->open(settings, remote->arena, error);
    return remote->service != NULL;
}

static bool start_caller(struct remote *remote, const struct settings *settings, struct cache *cache,
                         struct error *error) {
    struct caller_config config = {
        .name = "the remote verifier",
        .protocol = remote->backend->protocol,
        .context = remote->service,
        .limits.timeout_ms = settings->remote_timeout_ms,
        .limits.retries = settings->remote_retries,
        .limits.in_flight = settings->remote_in_flight,
        .limits.per_second = settings->remote_per_second,
        .limits.batch = remote->backend->batches ? settings->remote_batch : 1,
        .limits.max_reply_bytes = settings->remote_max_reply_bytes,
        .limits.breaker_failures = settings->remote_breaker_failures,
        .limits.breaker_pause_ms = settings->remote_breaker_pause_ms,
        .limits.cache_lifetime_ms = settings->remote_cache_lifetime_ms,
        .ca_file = settings->remote_ca_file,
        .cache = cache,
    };
    remote->caller = caller_new(&config, error);
    return remote->caller != NULL;
}

bool remote_open(const struct settings *settings, struct cache *cache, struct remote **remote,
                 struct error *error) {
    *remote = NULL;
    if (is_none(settings))
        return true;
    struct arena *arena = arena_new();
    struct remote *opened = ARENA_NEW(arena, struct remote);
    opened->arena = arena;
    if (!open_service(opened, settings, error) || !start_caller(opened, settings, cache, error)) {
        remote_close(opened);
        return false;
    }
    *remote = opened;
    return true;
}

void remote_close(struct remote *remote) {
    if (!remote)
        return;
    caller_free(remote->caller);
    arena_free(remote->arena);
}

bool remote_probe(const struct settings *settings, struct error *error) {
    if (is_none(settings))
        return true;
    struct remote remote = {.arena = arena_new()};
    bool fine =
        open_service(&remote, settings, error) &&
        (!remote.backend->probe || remote.backend->probe(remote.service, settings, remote.arena, error));
    arena_free(remote.arena);
    return fine;
}

static void end(struct remote_call *call, const struct remote_answer *answer) {
    call->answer = *answer;
    call->answer.opinion.backend = str_from(call->backend->name);
    call->ended = true;
}

struct remote_call *remote_ask(struct remote *remote, const struct remote_question *question,
                               struct waker *waker) {
    enum { USUAL_QUESTION_BYTES = 768 };
    struct arena *arena = arena_new();
    struct remote_call *call = ARENA_NEW(arena, struct remote_call);
    struct posed posed = {0};
    struct error error;
    call->arena = arena;
    call->backend = remote->backend;
    buf_reserve(&posed.text, USUAL_QUESTION_BYTES);
    if (remote->backend->pose(remote->service, question, arena, &posed, &error)) {
        call->notes = posed.notes;
        call->call = call_start(remote->caller, &posed.key, buf_str(&posed.text), waker);
    } else {
        struct remote_answer refusal = answer_failure(arena, str_from(error.message), false);
        end(call, &refusal);
        waker_wake(waker);
    }
    buf_free(&posed.text);
    return call;
}

static struct remote_answer answer_of(struct remote_call *call, const struct call_result *result) {
    struct remote_answer answer;
    struct error error;
    if (!result->answered)
        return answer_failure(call->arena, result->text, result->retryable);
    if (!answer_read(call->arena, result->text, &answer, &error)) {
        error_prepend(&error, "the remote verifier's cached answer cannot be read");
        return answer_failure(call->arena, str_from(error.message), true);
    }
    if (call->backend->review)
        call->backend->review(call->notes, call->arena, &answer);
    return answer;
}

const struct remote_answer *remote_poll(struct remote_call *call) {
    const struct call_result *result = call->ended ? NULL : call_poll(call->call);
    if (result) {
        struct remote_answer answer = answer_of(call, result);
        answer.opinion.cached = result->cached;
        answer.opinion.latency_ms = result->latency_ms;
        end(call, &answer);
    }
    return call->ended ? &call->answer : NULL;
}

void remote_release(struct remote_call *call) {
    if (!call)
        return;
    call_release(call->call);
    arena_free(call->arena);
}
