#include "base/http/url.h"

#include <arpa/inet.h>
#include <curl/curl.h>

bool http_host_is_loopback(str host) {
    char text[INET6_ADDRSTRLEN] = {0};
    struct in_addr v4;
    struct in6_addr v6;
    if (str_starts_with(host, STR("[")) && str_ends_with(host, STR("]")))
        host = str_slice(host, 1, host.len - 1);
    if (!host.len || host.len >= sizeof text)
        return false;
    memcpy(text, host.ptr, host.len);
    if (inet_pton(AF_INET, text, &v4) == 1)
        return ntohl(v4.s_addr) >> IN_CLASSA_NSHIFT == IN_LOOPBACKNET;
    if (inet_pton(AF_INET6, text, &v6) == 1)
        return IN6_IS_ADDR_LOOPBACK(&v6);
    return str_eq_nocase(host, STR("localhost"));
}

static str get_part(struct arena *arena, CURLU *parsed, CURLUPart which, unsigned flags) {
    char *text = NULL;
    curl_url_get(parsed, which, &text, flags);
    str part = arena_copy(arena, str_from(text));
    curl_free(text);
    return part;
}

bool http_url_parse(struct arena *arena, const char *text, struct http_url *url, struct error *error) {
    CURLU *parsed = curl_url();
    CURLUcode code = parsed ? curl_url_set(parsed, CURLUPART_URL, text, 0) : CURLUE_OUT_OF_MEMORY;
    str scheme = get_part(arena, parsed, CURLUPART_SCHEME, 0);
    str host = get_part(arena, parsed, CURLUPART_HOST, 0);
    str port = get_part(arena, parsed, CURLUPART_PORT, CURLU_NO_DEFAULT_PORT);
    url->path = get_part(arena, parsed, CURLUPART_PATH, 0);
    curl_url_cleanup(parsed);

    url->secure = str_is(scheme, "https");
    url->loopback = http_host_is_loopback(host);
    url->authority = port.len ? ARENA_CONCAT(arena, host, STR(":"), port) : host;
    url->origin = ARENA_CONCAT(arena, scheme, STR("://"), url->authority);
    if (code != CURLUE_OK || (!url->secure && !str_is(scheme, "http")))
        return error_set(error, "expected a URL that starts with http:// or https://");
    return true;
}

const char *http_url_join(struct arena *arena, const char *base, const char *path) {
    str start = str_from(base);
    while (str_ends_with(start, STR("/")))
        start.len--;
    return ARENA_CONCAT(arena, start, str_from(path)).ptr;
}
