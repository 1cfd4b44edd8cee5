// The backend for ICME PreFlight.
#include "base/http/url.h"
#include "base/json_write.h"
#include "base/utf8.h"
#include "solver/remote/backend.h"
#include "solver/remote/cloud/brief.h"
#include "solver/remote/cloud/icme_reply.h"
#include "solver/remote/cloud/policy_ids.h"
#include "solver/remote/cloud/review.h"

enum { MAX_ACTION_CHARACTERS = 2000 };

struct service {
    const char *url;
    str headers[2];
    struct str_list policy_ids;
};

static bool check_settings(const struct settings *settings, struct error *error) {
    if (!settings->remote_token)
        return error_set(error, "ICME needs its API key: set INTERLOCK_REMOTE_TOKEN");
    if (!settings->remote_policies.count)
        return error_set(error, "ICME needs the policy's id there: give --remote-policy ID");
    return true;
}

static void *open_service(const struct settings *settings, struct arena *arena, struct error *error) {
    const char *endpoint = settings->remote_endpoint ? settings->remote_endpoint : "https://api.icme.io";
    if (!check_settings(settings, error) || !backend_check_url(arena, "remote_endpoint", endpoint, error))
        return NULL;
    struct service *service = ARENA_NEW(arena, struct service);
    *service = (struct service){
        .url = http_url_join(arena, endpoint, "/v1/checkIt"),
        .headers = {arena_printf(arena, "X-API-Key: %s", settings->remote_token),
                    STR("Accept: text/event-stream")},
        .policy_ids = settings->remote_policies,
    };
    return service;
}

static bool pose(const void *context, const struct remote_question *question, struct arena *arena,
                 struct posed *posed, struct error *error) {
    const struct service *service = context;
    str id;
    if (!policy_id_find(service->policy_ids, question->policy->name, &id, error))
        return false;
    const struct brief *brief = brief_new(arena, question);
    // What we vouch for comes last, so that the agent's words never have the last say.
    str action = ARENA_CONCAT(arena, brief->action, STR("\n"), brief->givens, STR(BRIEF_CLAIM));
    // A cut action is another action.
    if (utf8_length(action) > MAX_ACTION_CHARACTERS)
        return error_set(error, "the action needs %zu characters, and ICME takes at most %d",
                         utf8_length(action), MAX_ACTION_CHARACTERS);
    buf_add_char(&posed->text, '{');
    json_member_string(&posed->text, "policy_id", id);
    json_member_string(&posed->text, "action", action);
    buf_add_char(&posed->text, '}');
    str parts[] = {digest_str(&question->policy->hash), str_from(service->url), buf_str(&posed->text)};
    posed->key = sha256_parts(parts, COUNT_OF(parts));
    posed->notes = brief;
    return true;
}

static void write_request(void *context, const str *questions, size_t count, struct arena *arena,
                          struct http_request *request) {
    (void)count, (void)arena;
    const struct service *service = context;
    request->url = service->url;
    request->headers = (struct str_list){service->headers, COUNT_OF(service->headers)};
    request->body = questions[0];
}

static enum attempt read_reply(void *context, const struct http_reply *reply, struct arena *arena,
                               struct call_result *results, size_t count, struct error *error) {
    (void)context, (void)count;
    struct remote_answer answer;
    enum attempt attempt = icme_read_reply(arena, reply->body, &answer, error);
    if (attempt == ATTEMPT_DONE)
        results[0] = backend_result(arena, &answer, (str){0});
    return attempt;
}

static str explain(void *context, const struct http_reply *reply, struct arena *arena) {
    (void)context;
    struct error ignored;
    if (reply->status == 402)
        return STR("the ICME account is out of credit");
    return json_string(json_get(json_parse(arena, reply->body, &ignored), "error"));
}

const struct backend backend_icme = {
    .name = "icme",
    .protocol = {.write = write_request,
                 .read = read_reply,
                 .explain = explain,
                 .reads_broken_replies = true},
    .open = open_service,
    .pose = pose,
    .review = review_answer,
};
