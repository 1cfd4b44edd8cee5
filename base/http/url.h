// The parts of an http or https URL that we are going to call, read as libcurl reads them.
#pragma once

#include "base/arena.h"
#include "base/error.h"

struct http_url {
    str origin;    // "https://example.org:8443": without a password or a path, so it is safe to show
    str authority; // as the Host header has it
    str path;      // from its first slash, without the query
    bool secure, loopback;
};

// The error does not quote the URL, which may hold a secret.
MUST_USE bool http_url_parse(struct arena *arena, const char *text, struct http_url *url,
                             struct error *error);

// `path` starts with a slash. Slashes at the end of `base` are dropped.
const char *http_url_join(struct arena *arena, const char *base, const char *path);

// "localhost", or an address in 127.0.0.0/8 or ::1, with or without brackets.
bool http_host_is_loopback(str host);
