#include "solver/verifier/verifier.h"

#include "base/http/client.h"
#include "base/http/server.h"
#include "base/input.h"
#include "solver/verifier/hearing.h"

#include <pthread.h>
#include <sched.h>

enum { MAX_BODY_BYTES = 16 << 20, MAX_CONNECTIONS = 2048 };

struct verifier {
    struct arena *arena;
    pthread_mutex_t lock; // for the shelf
    struct shelf shelf;
    struct desks *desks;
    struct llm *llm;
    struct http_server *server;
};

// All of a request's calls run at once.
static void consult_llm(struct llm *llm, struct hearing *hearings, size_t count, struct waker *waker) {
    for (size_t i = 0; i < count; i++)
        if (hearings[i].policy)
            hearings[i].call =
                llm_ask(llm, hearings[i].policy, &hearings[i].question.action, &hearings[i].facts, waker);
    for (size_t i = 0; i < count; i++)
        while (hearings[i].call && !llm_done(hearings[i].call))
            waker_wait(waker, -1);
}

// `waker` is needed only with an LLM.
static void answer_all(struct verifier *verifier, struct str_list questions, struct waker *waker,
                       struct arena *arena, struct buf *out) {
    struct hearing *hearings = ARENA_ARRAY(arena, struct hearing, questions.count);
    pthread_mutex_lock(&verifier->lock);
    struct shelf shelf = shelf_copy(&verifier->shelf);
    pthread_mutex_unlock(&verifier->lock);

    struct desk *desk = desks_take(verifier->desks, &shelf);
    for (size_t i = 0; i < questions.count; i++)
        hearing_open(&hearings[i], questions.items[i], &shelf, desk, arena);
    if (verifier->llm) {
        desks_leave(verifier->desks, desk);
        consult_llm(verifier->llm, hearings, questions.count, waker);
        desk = desks_take(verifier->desks, &shelf);
    }
    for (size_t i = 0; i < questions.count; i++) {
        hearing_close(&hearings[i], desk, arena);
        answer_write(out, &hearings[i].answer);
        buf_add_char(out, '\n');
    }
    desks_leave(verifier->desks, desk);
    shelf_free(&shelf);
}

// It stops one past the limit.
static struct str_list split_lines(struct arena *arena, str body) {
    str *lines = NULL, line;
    size_t count = 0;
    while (body.len && count <= QUESTION_MAX_LINES) {
        str_cut(body, '\n', &line, &body);
        if (str_trim(line).len)
            *ARENA_PUSH(arena, lines, count) = line;
    }
    return (struct str_list){lines, count};
}

static void reply_text(struct http_exchange *exchange, int status, const char *text) {
    exchange->status = status;
    buf_printf(&exchange->reply, "%s\n", text);
}

static void verify(struct verifier *verifier, struct http_exchange *exchange) {
    struct arena *arena = arena_new();
    struct waker *waker = NULL;
    struct error error;
    bool has_lines = str_starts_with(exchange->content_type, STR(QUESTION_LINES_TYPE));
    struct str_list questions =
        has_lines ? split_lines(arena, exchange->body) : (struct str_list){&exchange->body, 1};
    if (questions.count > QUESTION_MAX_LINES) {
        reply_text(exchange, 413, "the request has too many questions");
    } else if (verifier->llm && !(waker = waker_new(&error))) {
        reply_text(exchange, 503, error.message);
    } else {
        exchange->status = 200;
        exchange->reply_type = has_lines ? QUESTION_LINES_TYPE : "application/json";
        answer_all(verifier, questions, waker, arena, &exchange->reply);
    }
    waker_free(waker);
    arena_free(arena);
}

static void handle(void *context, struct http_exchange *exchange) {
    if (str_is(exchange->path, QUESTION_ROUTE) && str_is(exchange->method, "POST"))
        verify(context, exchange);
    else if (str_is(exchange->path, QUESTION_HEALTH_ROUTE) && str_is(exchange->method, "GET"))
        reply_text(exchange, 200, "ok");
    else
        reply_text(exchange, 404, "the routes are POST " QUESTION_ROUTE " and GET " QUESTION_HEALTH_ROUTE);
}

static bool read_tls(const struct settings *settings, struct arena *arena, struct http_server_config *config,
                     struct error *error) {
    str certificate, key;
    if (!settings->verifier_certificate && !settings->verifier_private_key)
        return true;
    if (!settings->verifier_certificate || !settings->verifier_private_key)
        return error_set(error, "tls_certificate and tls_key go together");
    if (!input_read_text(settings->verifier_certificate, arena, &certificate, error) ||
        !input_read_text(settings->verifier_private_key, arena, &key, error))
        return false;
    config->certificate = certificate.ptr;
    config->private_key = key.ptr;
    return true;
}

static size_t solver_count(const struct settings *settings) {
    cpu_set_t processors;
    if (settings->verifier_solvers)
        return (size_t)settings->verifier_solvers;
    return sched_getaffinity(0, sizeof processors, &processors) == 0 ? (size_t)CPU_COUNT(&processors) : 1;
}

static bool start(struct verifier *verifier, const struct settings *settings, struct cache *cache,
                  struct error *error) {
    const char *token = settings->remote_token && *settings->remote_token ? settings->remote_token : NULL;
    struct http_server_config config = {
        .address = settings->verifier_listen,
        .max_body_bytes = MAX_BODY_BYTES,
        .max_connections = http_connections_available(MAX_CONNECTIONS),
        .token = token,
        .loopback_only = !token,
        .handle = handle,
        .context = verifier,
    };
    if (!read_tls(settings, verifier->arena, &config, error) ||
        !llm_open(settings, cache, &verifier->llm, error))
        return false;
    verifier->desks = desks_new(settings->cvc5, solver_count(settings), error);
    verifier->server = verifier->desks ? http_server_start(&config, error) : NULL;
    return verifier->server != NULL;
}

struct verifier *verifier_start_cached(const struct settings *settings, struct policy_set *policies,
                                       struct cache *cache, struct error *error) {
    struct arena *arena = arena_new();
    struct verifier *verifier = ARENA_NEW(arena, struct verifier);
    verifier->arena = arena;
    pthread_mutex_init(&verifier->lock, NULL);
    shelf_add(&verifier->shelf, policies);
    if (start(verifier, settings, cache, error))
        return verifier;
    verifier_stop(verifier);
    return NULL;
}

struct verifier *verifier_start(const struct settings *settings, struct policy_set *policies,
                                struct error *error) {
    return verifier_start_cached(settings, policies, NULL, error);
}

void verifier_stop(struct verifier *verifier) {
    if (!verifier)
        return;
    http_server_stop(verifier->server);
    desks_free(verifier->desks);
    llm_close(verifier->llm);
    shelf_free(&verifier->shelf);
    pthread_mutex_destroy(&verifier->lock);
    arena_free(verifier->arena);
}

const char *verifier_url(const struct verifier *verifier) {
    return http_server_url(verifier->server);
}

void verifier_add_policies(struct verifier *verifier, struct policy_set *policies) {
    pthread_mutex_lock(&verifier->lock);
    shelf_add(&verifier->shelf, policies);
    pthread_mutex_unlock(&verifier->lock);
}
