#include "base/http/client.h"

#include "base/clock.h"
#include "base/http/transfer.h"

#include <errno.h>
#include <stdlib.h>
#include <sys/epoll.h>
#include <sys/queue.h>
#include <sys/resource.h>
#include <unistd.h>

enum { EVENTS_AT_ONCE = 256, KEPT_BODY_BYTES = 64 * 1024 };

struct exchange {
    struct transfer transfer;
    http_done *done;
    void *context;
    LIST_ENTRY(exchange) link;
};

struct http_client {
    CURLM *multi;
    int epoll_fd;
    struct waker *waker;
    int64_t due_ms; // when libcurl wants to be called, or INT64_MAX
    LIST_HEAD(, exchange) running, idle;
};

static int on_socket(CURL *handle, curl_socket_t socket, int what, void *context, void *unused) {
    (void)handle, (void)unused;
    struct http_client *client = context;
    struct epoll_event event = {
        .events = (what & CURL_POLL_IN ? EPOLLIN : 0) | (what & CURL_POLL_OUT ? EPOLLOUT : 0),
        .data.fd = socket,
    };
    // A socket that cannot be watched still ends, by its time-out.
    if (what == CURL_POLL_REMOVE)
        epoll_ctl(client->epoll_fd, EPOLL_CTL_DEL, socket, NULL);
    else if (epoll_ctl(client->epoll_fd, EPOLL_CTL_ADD, socket, &event) != 0)
        epoll_ctl(client->epoll_fd, EPOLL_CTL_MOD, socket, &event);
    return 0;
}

static int on_timer(CURLM *multi, long timeout_ms, void *context) {
    (void)multi;
    struct http_client *client = context;
    client->due_ms = timeout_ms < 0 ? INT64_MAX : clock_monotonic_ms() + timeout_ms;
    return 0;
}

struct http_client *http_client_new(size_t connections, struct waker *waker, struct error *error) {
    transfer_start_library();
    struct http_client *client = MEMORY_NEW(struct http_client);
    *client = (struct http_client){.multi = curl_multi_init(), .waker = waker, .due_ms = INT64_MAX};
    client->epoll_fd = epoll_create1(EPOLL_CLOEXEC);
    struct epoll_event event = {.events = EPOLLIN, .data.fd = waker_fd(waker)};
    if (!client->multi || client->epoll_fd < 0 ||
        epoll_ctl(client->epoll_fd, EPOLL_CTL_ADD, event.data.fd, &event) != 0) {
        error_format(error, "cannot start an HTTP client: %s", strerror(errno));
        http_client_free(client);
        return NULL;
    }
    curl_multi_setopt(client->multi, CURLMOPT_SOCKETFUNCTION, on_socket);
    curl_multi_setopt(client->multi, CURLMOPT_SOCKETDATA, client);
    curl_multi_setopt(client->multi, CURLMOPT_TIMERFUNCTION, on_timer);
    curl_multi_setopt(client->multi, CURLMOPT_TIMERDATA, client);
    curl_multi_setopt(client->multi, CURLMOPT_MAXCONNECTS, (long)connections);
    return client;
}

static void retire(struct http_client *client, struct exchange *exchange) {
    if (exchange->transfer.body.capacity > KEPT_BODY_BYTES)
        buf_free(&exchange->transfer.body);
    LIST_REMOVE(exchange, link);
    LIST_INSERT_HEAD(&client->idle, exchange, link);
}

void http_client_free(struct http_client *client) {
    if (!client)
        return;
    struct exchange *exchange;
    while ((exchange = LIST_FIRST(&client->running))) {
        curl_multi_remove_handle(client->multi, exchange->transfer.handle);
        retire(client, exchange);
    }
    for (struct exchange *next = LIST_FIRST(&client->idle); (exchange = next);) {
        next = LIST_NEXT(exchange, link);
        transfer_free(&exchange->transfer);
        free(exchange);
    }
    curl_multi_cleanup(client->multi);
    if (client->epoll_fd >= 0)
        close(client->epoll_fd);
    free(client);
}

static bool launch(struct http_client *client, struct exchange *exchange, struct error *error) {
    curl_easy_setopt(exchange->transfer.handle, CURLOPT_PRIVATE, exchange);
    CURLMcode code = curl_multi_add_handle(client->multi, exchange->transfer.handle);
    return code == CURLM_OK || error_set(error, "cannot start a request: %s", curl_multi_strerror(code));
}

bool http_client_start(struct http_client *client, const struct http_request *request, http_done *done,
                       void *context, struct error *error) {
    struct exchange *exchange = LIST_FIRST(&client->idle);
    if (exchange)
        LIST_REMOVE(exchange, link);
    else
        exchange = MEMORY_NEW(struct exchange);
    LIST_INSERT_HEAD(&client->running, exchange, link);
    exchange->done = done;
    exchange->context = context;
    if (transfer_begin(&exchange->transfer, request, error) && launch(client, exchange, error))
        return true;
    retire(client, exchange);
    return false;
}

static void report_ended(struct http_client *client) {
    int left;
    for (CURLMsg *message; (message = curl_multi_info_read(client->multi, &left));) {
        char *private = NULL;
        curl_easy_getinfo(message->easy_handle, CURLINFO_PRIVATE, &private);
        struct exchange *exchange = (struct exchange *)private;
        struct http_reply reply;
        struct error failure;
        bool whole = transfer_end(&exchange->transfer, message->data.result, &reply, &failure);
        curl_multi_remove_handle(client->multi, exchange->transfer.handle);
        exchange->done(exchange->context, &reply, whole ? NULL : &failure);
        retire(client, exchange);
    }
}

void http_client_run(struct http_client *client, int64_t timeout_ms) {
    struct epoll_event events[EVENTS_AT_ONCE];
    int running;
    int64_t wait_ms = client->due_ms - clock_monotonic_ms();
    wait_ms = wait_ms < timeout_ms ? wait_ms : timeout_ms;
    wait_ms = wait_ms < 0 ? 0 : wait_ms < MINUTE_MS ? wait_ms : MINUTE_MS;
    int count = epoll_wait(client->epoll_fd, events, EVENTS_AT_ONCE, (int)wait_ms);
    for (int i = 0; i < count; i++) {
        uint32_t ready = events[i].events;
        int mask = (ready & (EPOLLIN | EPOLLHUP | EPOLLERR) ? CURL_CSELECT_IN : 0) |
                   (ready & EPOLLOUT ? CURL_CSELECT_OUT : 0);
        if (events[i].data.fd == waker_fd(client->waker))
            waker_wait(client->waker, 0);
        else
            curl_multi_socket_action(client->multi, events[i].data.fd, mask, &running);
    }
    if (client->due_ms <= clock_monotonic_ms()) {
        curl_multi_socket_action(client->multi, CURL_SOCKET_TIMEOUT, 0, &running);
        // libcurl does not repeat a time that it has told, though by its finer clock it may not have come.
        long next_ms = -1;
        curl_multi_timeout(client->multi, &next_ms);
        on_timer(client->multi, next_ms, client);
    }
    report_ended(client);
}

size_t http_connections_available(size_t wanted) {
    struct rlimit limit;
    if (getrlimit(RLIMIT_NOFILE, &limit) != 0)
        return wanted;
    // A third each for a verifier, an LLM and all else.
    rlim_t needed = 3 * (rlim_t)wanted;
    if (limit.rlim_cur < needed) {
        struct rlimit raised = {needed < limit.rlim_max ? needed : limit.rlim_max, limit.rlim_max};
        if (setrlimit(RLIMIT_NOFILE, &raised) == 0)
            limit = raised;
    }
    return limit.rlim_cur >= needed ? wanted : limit.rlim_cur / 3;
}
