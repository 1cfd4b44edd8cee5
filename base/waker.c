#include "base/waker.h"

#include "base/memory.h"

#include <errno.h>
#include <limits.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <sys/eventfd.h>
#include <unistd.h>

struct waker {
    int fd;
};

struct waker *waker_new(struct error *error) {
    int fd = eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK);
    if (fd < 0) {
        error_format(error, "cannot make an event descriptor: %s", strerror(errno));
        return NULL;
    }
    struct waker *waker = MEMORY_NEW(struct waker);
    waker->fd = fd;
    return waker;
}

void waker_free(struct waker *waker) {
    if (!waker)
        return;
    close(waker->fd);
    free(waker);
}

void waker_wake(struct waker *waker) {
    int saved = errno;
    eventfd_write(waker->fd, 1);
    errno = saved;
}

void waker_wait(struct waker *waker, int64_t timeout_ms) {
    struct pollfd event = {.fd = waker->fd, .events = POLLIN};
    eventfd_t wakes;
    if (poll(&event, 1, timeout_ms > INT_MAX ? INT_MAX : (int)timeout_ms) > 0)
        eventfd_read(waker->fd, &wakes);
}

int waker_fd(const struct waker *waker) {
    return waker->fd;
}
