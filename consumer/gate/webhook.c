// Runs an action as one POST with an idempotency key.
#include "consumer/gate/executor.h"

#include "base/clock.h"
#include "base/http/transfer.h"
#include "base/http/url.h"
#include "base/stop.h"
#include "consumer/gate/status_set.h"

static const struct status_range failed_range = {"failed_reply", 400, 599, 422};

enum { RETRY_MS = 250 };

struct webhook_executor {
    struct executor executor;
    const struct settings *settings;
    struct status_set failed;
};

// These end a transfer before the first byte of its request.
static bool is_unsent(CURLcode code) {
    return code == CURLE_COULDNT_RESOLVE_HOST || code == CURLE_COULDNT_RESOLVE_PROXY ||
           code == CURLE_COULDNT_CONNECT || code == CURLE_SSL_CONNECT_ERROR ||
           code == CURLE_PEER_FAILED_VERIFICATION || code == CURLE_SSL_CACERT_BADFILE;
}

// Sets `ending`, and returns whether any of the request may have left. Each has a connection of its own:
// on a reused one that breaks, libcurl sends the request again.
static bool post(const struct webhook_executor *webhook, const struct http_request *request,
                 struct arena *arena, struct ending *ending) {
    struct transfer transfer = {0};
    struct http_reply reply = {0};
    struct error error;
    bool sent = false, whole = false;
    if (transfer_begin(&transfer, request, &error)) {
        // HTTP/2 has retries of its own.
        curl_easy_setopt(transfer.handle, CURLOPT_HTTP_VERSION, (long)CURL_HTTP_VERSION_1_1);
        CURLcode code = curl_easy_perform(transfer.handle);
        sent = !is_unsent(code);
        whole = transfer_end(&transfer, code, &reply, &error);
    }
    transfer_free(&transfer);
    bool failed = !sent || (whole && status_set_has(&webhook->failed, reply.status));
    ending->status = failed ? REPORT_FAILED : reply.status / 100 == 2 ? REPORT_EXECUTED : REPORT_UNKNOWN;
    ending->detail = whole || ending->status == REPORT_EXECUTED
                         ? arena_printf(arena, "HTTP status %d", reply.status)
                         : arena_copy(arena, str_from(error.message));
    return sent;
}

static struct ending run(const struct executor *executor, const struct job *job, struct arena *arena) {
    const struct webhook_executor *webhook = (const struct webhook_executor *)executor;
    const struct settings *settings = webhook->settings;
    const str headers[] = {
        ARENA_CONCAT(arena, STR("Idempotency-Key: "), job->id),
        ARENA_CONCAT(arena, STR("Authorization: Bearer "), str_from(settings->webhook_token)),
    };
    struct http_request request = {
        .url = settings->webhook,
        .headers = {headers, settings->webhook_token ? 2 : 1},
        .body = job->action,
        .timeout_ms = settings->time_limit_ms,
        .ca_file = settings->webhook_ca,
    };
    int64_t deadline_ms = clock_monotonic_ms() + settings->time_limit_ms;
    struct ending ending;
    // What never left can be tried again, so a restart of the webhook costs no action.
    while (!post(webhook, &request, arena, &ending) && !stop_wait(RETRY_MS)) {
        request.timeout_ms = deadline_ms - clock_monotonic_ms();
        if (request.timeout_ms < settings->time_limit_ms / 2 || clock_now_ms() >= job->expires_ms)
            break;
    }
    return ending;
}

const struct executor *webhook_executor_new(const struct settings *settings, struct arena *arena,
                                            struct error *error) {
    struct webhook_executor *webhook = ARENA_NEW(arena, struct webhook_executor);
    webhook->executor.run = run;
    webhook->settings = settings;
    struct http_url url;
    bool ok = (http_url_parse(arena, settings->webhook, &url, error) || error_wrap(error, "webhook")) &&
              status_set_read(&webhook->failed, settings->failed_replies, failed_range, error);
    return ok ? &webhook->executor : NULL;
}
