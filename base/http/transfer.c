#include "base/http/transfer.h"

#include "base/clock.h"
#include "base/http/url.h"

#include <pthread.h>
#include <stdlib.h>

static void start_library(void) {
    if (curl_global_init(CURL_GLOBAL_DEFAULT) != CURLE_OK)
        abort();
}

void transfer_start_library(void) {
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, start_library);
}

static size_t on_body(char *bytes, size_t size, size_t count, void *context) {
    struct transfer *transfer = context;
    size_t len = size * count;
    if (len > transfer->max_reply_bytes - transfer->body.len) {
        transfer->too_large = true;
        return 0;
    }
    buf_add_bytes(&transfer->body, bytes, len);
    return len;
}

static void add_header(struct transfer *transfer, const char *line) {
    transfer->headers = curl_slist_append(transfer->headers, line);
    if (!transfer->headers)
        abort();
}

static bool set_headers(struct transfer *transfer, const struct http_request *request, struct error *error) {
    bool typed = false;
    for (size_t i = 0; i < request->headers.count; i++) {
        str line = request->headers.items[i], name, value;
        str_cut(line, ':', &name, &value);
        for (size_t at = 0; at < line.len; at++)
            if ((uint8_t)line.ptr[at] < ' ' || line.ptr[at] == 0x7F)
                return error_set(error, "a request header, or the key in it, holds a control character");
        typed |= str_eq_nocase(name, STR("Content-Type"));
        add_header(transfer, arena_cstr(transfer->arena, line));
    }
    if (request->body.len && !typed)
        add_header(transfer, "Content-Type: application/json");
    add_header(transfer, "Expect:"); // or a large body waits for a go-ahead that many servers never give
    return true;
}

static void set_options(struct transfer *transfer, const struct http_request *request, bool loopback) {
    CURL *handle = transfer->handle;
    curl_easy_setopt(handle, CURLOPT_URL, request->url);
    curl_easy_setopt(handle, CURLOPT_PROTOCOLS_STR, "http,https");
    curl_easy_setopt(handle, CURLOPT_FOLLOWLOCATION, 0L);
    curl_easy_setopt(handle, CURLOPT_SSL_VERIFYPEER, 1L);
    curl_easy_setopt(handle, CURLOPT_SSL_VERIFYHOST, 2L);
    curl_easy_setopt(handle, CURLOPT_SSLVERSION, (long)CURL_SSLVERSION_TLSv1_2);
    curl_easy_setopt(handle, CURLOPT_NOSIGNAL, 1L);
    curl_easy_setopt(handle, CURLOPT_TCP_KEEPALIVE, 1L);
    curl_easy_setopt(handle, CURLOPT_USERAGENT, "interlock/" INTERLOCK_VERSION);
    curl_easy_setopt(handle, CURLOPT_HTTPHEADER, transfer->headers);
    curl_easy_setopt(handle, CURLOPT_WRITEFUNCTION, on_body);
    curl_easy_setopt(handle, CURLOPT_WRITEDATA, transfer);
    curl_easy_setopt(handle, CURLOPT_TIMEOUT_MS,
                     (long)(request->timeout_ms > 0 ? request->timeout_ms : HTTP_DEFAULT_TIMEOUT_MS));
    if (loopback)
        curl_easy_setopt(handle, CURLOPT_PROXY, "");
    if (request->ca_file) {
        curl_easy_setopt(handle, CURLOPT_CAINFO, request->ca_file);
        curl_easy_setopt(handle, CURLOPT_CAPATH, NULL);
    }
    if (request->body.len) {
        curl_easy_setopt(handle, CURLOPT_POSTFIELDS, request->body.ptr);
        curl_easy_setopt(handle, CURLOPT_POSTFIELDSIZE_LARGE, (curl_off_t)request->body.len);
    }
}

bool transfer_begin(struct transfer *transfer, const struct http_request *request, struct error *error) {
    if (!transfer->handle) {
        transfer_start_library();
        transfer->handle = curl_easy_init();
        transfer->arena = arena_new();
        if (!transfer->handle)
            abort();
    }
    curl_easy_reset(transfer->handle);
    arena_reset(transfer->arena);
    curl_slist_free_all(transfer->headers);
    transfer->headers = NULL;
    transfer->body.len = 0;
    transfer->too_large = false;
    transfer->max_reply_bytes =
        request->max_reply_bytes ? request->max_reply_bytes : HTTP_DEFAULT_MAX_REPLY_BYTES;

    struct http_url url;
    if (!http_url_parse(transfer->arena, request->url, &url, error) || !set_headers(transfer, request, error))
        return false;
    transfer->origin = url.origin;
    set_options(transfer, request, url.loopback);
    return true;
}

static str reply_header(struct transfer *transfer, const char *name) {
    struct curl_header *header;
    if (curl_easy_header(transfer->handle, name, 0, CURLH_HEADER, -1, &header) != CURLHE_OK)
        return (str){0};
    return arena_copy(transfer->arena, str_from(header->value));
}

static int64_t retry_after_ms(struct transfer *transfer) {
    str whole, fraction;
    int64_t wait_ms;
    str_cut(reply_header(transfer, "Retry-After-Ms"), '.', &whole, &fraction);
    if (str_to_int(whole, &wait_ms) && wait_ms >= 0)
        return wait_ms < DAY_MS ? wait_ms : DAY_MS;
    curl_off_t seconds = 0;
    curl_easy_getinfo(transfer->handle, CURLINFO_RETRY_AFTER, &seconds);
    return seconds <= 0 ? 0 : seconds < DAY_MS / SECOND_MS ? seconds * SECOND_MS : DAY_MS;
}

bool transfer_end(struct transfer *transfer, CURLcode code, struct http_reply *reply, struct error *error) {
    long status = 0, number = 0;
    curl_easy_getinfo(transfer->handle, CURLINFO_RESPONSE_CODE, &status);
    *reply = (struct http_reply){
        .status = (int)status,
        .body = buf_str(&transfer->body),
        .retry_after_ms = status >= 300 ? retry_after_ms(transfer) : 0,
        .request_id = reply_header(transfer, "X-Amzn-RequestId"),
        .lasting =
            transfer->too_large || code == CURLE_PEER_FAILED_VERIFICATION || code == CURLE_SSL_CACERT_BADFILE,
    };
    if (code == CURLE_OK)
        return true;
    if (transfer->too_large)
        return error_set(error, "%s: the reply is larger than %zu bytes", transfer->origin.ptr,
                         transfer->max_reply_bytes);
    curl_easy_getinfo(transfer->handle, CURLINFO_OS_ERRNO, &number);
    if (code == CURLE_COULDNT_CONNECT && number)
        return error_set(error, "%s: cannot connect: %s", transfer->origin.ptr, strerror((int)number));
    if (code == CURLE_PEER_FAILED_VERIFICATION)
        return error_set(error, "%s: its TLS certificate is not trusted", transfer->origin.ptr);
    return error_set(error, "%s: %s", transfer->origin.ptr,
                     code == CURLE_OPERATION_TIMEDOUT ? "timed out" : curl_easy_strerror(code));
}

void transfer_free(struct transfer *transfer) {
    curl_easy_cleanup(transfer->handle);
    curl_slist_free_all(transfer->headers);
    arena_free(transfer->arena);
    buf_free(&transfer->body);
}
