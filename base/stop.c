#include "base/stop.h"

#include "base/clock.h"

#include <errno.h>
#include <poll.h>
#include <signal.h>
#include <stdatomic.h>
#include <sys/eventfd.h>

// Signals belong to the process, so this state does too.
static atomic_bool stopping, reloading;
static int event_fd = -1;

void stop_request(void) {
    int saved = errno;
    stopping = true;
    if (event_fd >= 0)
        eventfd_write(event_fd, 1);
    errno = saved;
}

static void on_signal(int number) {
    if (number == SIGHUP)
        reloading = true;
    else
        stop_request();
}

void stop_watch_signals(void) {
    struct sigaction once = {.sa_handler = on_signal, .sa_flags = SA_RESTART | SA_RESETHAND};
    struct sigaction always = {.sa_handler = on_signal, .sa_flags = SA_RESTART};
    event_fd = eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK);
    sigaction(SIGTERM, &once, NULL);
    sigaction(SIGINT, &once, NULL);
    sigaction(SIGHUP, &always, NULL);
}

bool stop_requested(void) {
    return stopping;
}

bool stop_wait(int64_t timeout_ms) {
    struct pollfd event = {.fd = event_fd, .events = POLLIN};
    int64_t deadline_ms = clock_monotonic_ms() + timeout_ms;
    for (int64_t left_ms = timeout_ms; left_ms > 0 && !stopping; left_ms = deadline_ms - clock_monotonic_ms())
        poll(&event, 1, left_ms < MINUTE_MS ? (int)left_ms : MINUTE_MS);
    return stopping;
}

bool stop_take_reload(void) {
    return atomic_exchange(&reloading, false);
}
