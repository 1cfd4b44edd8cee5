// AWS Signature Version 4, for a POST of JSON with no query.
#pragma once

#include "base/http/url.h"

struct aws_credentials {
    const char *key_id, *secret;
    const char *session_token; // or NULL
};

struct sigv4_request {
    const char *region, *service;
    struct http_url url;
    str body;
    int64_t time_ms;
};

// The headers to send, Authorization among them.
struct str_list sigv4_sign(struct arena *arena, const struct aws_credentials *credentials,
                           const struct sigv4_request *request);

// Percent-encodes all but letters, digits, "-._~" and the characters of `kept`.
str sigv4_escape(struct arena *arena, str text, const char *kept);
