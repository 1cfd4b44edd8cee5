#include "base/http/listen.h"

#include "base/http/url.h"

#include <errno.h>
#include <netdb.h>
#include <stdio.h>
#include <unistd.h>

struct endpoint {
    char host[NI_MAXHOST], port[NI_MAXSERV];
};

static bool split(const char *address, struct endpoint *endpoint, struct error *error) {
    const char *colon = strrchr(address, ':');
    str host = colon && colon > address ? (str){address, (size_t)(colon - address)} : STR("127.0.0.1");
    int64_t port;
    if (str_starts_with(host, STR("[")) && str_ends_with(host, STR("]")))
        host = str_slice(host, 1, host.len - 1);
    if (!str_to_int(str_from(colon ? colon + 1 : address), &port) || port < 0 || port > UINT16_MAX ||
        host.len >= sizeof endpoint->host || str_contains(host, STR("/")))
        return error_set(error, "expected HOST:PORT");
    snprintf(endpoint->host, sizeof endpoint->host, "%.*s", STR_ARG(host));
    snprintf(endpoint->port, sizeof endpoint->port, "%d", (int)port);
    return true;
}

static bool name_of(const struct sockaddr *address, socklen_t size, struct endpoint *endpoint) {
    return getnameinfo(address, size, endpoint->host, sizeof endpoint->host, endpoint->port,
                       sizeof endpoint->port, NI_NUMERICHOST | NI_NUMERICSERV) == 0;
}

static bool bind_to(const struct addrinfo *place, bool loopback_only, int *fd, struct buf *bound,
                    struct error *error) {
    struct endpoint taken;
    struct sockaddr_storage own;
    socklen_t size = sizeof own;
    int on = 1;
    if (loopback_only &&
        !(name_of(place->ai_addr, place->ai_addrlen, &taken) && http_host_is_loopback(str_from(taken.host))))
        return error_set(error, "an address other than loopback needs a token");
    *fd = socket(place->ai_family, SOCK_STREAM | SOCK_CLOEXEC | SOCK_NONBLOCK, 0);
    if (*fd < 0)
        return error_set(error, "%s", strerror(errno));
    if (setsockopt(*fd, SOL_SOCKET, SO_REUSEADDR, &on, sizeof on) != 0 ||
        bind(*fd, place->ai_addr, place->ai_addrlen) != 0 || listen(*fd, SOMAXCONN) != 0 ||
        getsockname(*fd, (struct sockaddr *)&own, &size) != 0 ||
        !name_of((struct sockaddr *)&own, size, &taken)) {
        error_format(error, "%s", strerror(errno));
        close(*fd);
        return false;
    }
    buf_printf(bound, place->ai_family == AF_INET6 ? "[%s]:%s" : "%s:%s", taken.host, taken.port);
    return true;
}

bool listen_open(const char *address, bool loopback_only, int *fd, struct buf *bound, struct error *error) {
    struct endpoint endpoint;
    struct addrinfo hints = {.ai_socktype = SOCK_STREAM, .ai_flags = AI_NUMERICSERV}, *places;
    if (!split(address, &endpoint, error))
        return error_wrap(error, "cannot listen on %s", address);
    int code = getaddrinfo(endpoint.host, endpoint.port, &hints, &places);
    if (code != 0)
        return error_set(error, "cannot listen on %s: %s", address, gai_strerror(code));
    bool opened = bind_to(places, loopback_only, fd, bound, error);
    freeaddrinfo(places);
    return opened || error_wrap(error, "cannot listen on %s", address);
}
