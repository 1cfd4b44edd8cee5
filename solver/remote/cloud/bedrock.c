// The backend for Amazon Bedrock's Automated Reasoning checks. A question is a URL, a newline and a body.
#include "solver/exchange/bedrock.h"
#include "base/clock.h"
#include "base/json_write.h"
#include "solver/remote/backend.h"
#include "solver/remote/cloud/bedrock_reply.h"
#include "solver/remote/cloud/brief.h"
#include "solver/remote/cloud/policy_ids.h"
#include "solver/remote/cloud/review.h"
#include "solver/remote/cloud/sigv4.h"

#include <stdlib.h>

struct service {
    const char *endpoint, *region;
    str bearer_header; // empty to sign instead
    struct aws_credentials credentials;
    struct str_list guardrails;
    bool allow_untranslated;
};

static const char *environment(const char *name) {
    const char *value = getenv(name);
    return value && *value ? value : NULL;
}

// An ARN has colons of its own.
static bool split_guardrail(str id, str *guardrail, str *version) {
    const char *colon = id.len ? memrchr(id.ptr, ':', id.len) : NULL;
    int64_t number;
    *guardrail = str_slice(id, 0, colon ? (size_t)(colon - id.ptr) : 0);
    *version = str_slice(id, guardrail->len + 1, id.len);
    return guardrail->len && (str_is(*version, "DRAFT") || (str_to_int(*version, &number) && number > 0));
}

static bool check_guardrails(struct str_list items, struct error *error) {
    str policy, guardrail, version;
    for (size_t i = 0; i < items.count; i++)
        if (!split_guardrail(policy_id_split(items.items[i], &policy), &guardrail, &version))
            return error_set(error, "remote_policy \"%s\" is not [POLICY=]GUARDRAIL:VERSION",
                             items.items[i].ptr);
    return items.count ||
           error_set(error, "Bedrock needs a guardrail: give --remote-policy GUARDRAIL:VERSION");
}

static bool find_region(const struct settings *settings, struct service *service, struct error *error) {
    const char *region = settings->bedrock_region ? settings->bedrock_region : environment("AWS_REGION");
    service->region = region ? region : environment("AWS_DEFAULT_REGION");
    // It becomes part of a host's name.
    if (!service->region || service->region[strspn(service->region, "abcdefghijklmnopqrstuvwxyz0123456789-")])
        return error_set(
            error, "Bedrock needs a region, such as us-east-1: give --bedrock-region or set AWS_REGION");
    return true;
}

static bool find_credentials(const struct settings *settings, struct arena *arena, struct service *service,
                             struct error *error) {
    const char *key =
        settings->remote_token ? settings->remote_token : environment("AWS_BEARER_TOKEN_BEDROCK");
    if (key)
        service->bearer_header = arena_printf(arena, "Authorization: Bearer %s", key);
    service->credentials =
        (struct aws_credentials){environment("AWS_ACCESS_KEY_ID"), environment("AWS_SECRET_ACCESS_KEY"),
                                 environment("AWS_SESSION_TOKEN")};
    return key || (service->credentials.key_id && service->credentials.secret) ||
           error_set(
               error,
               "Bedrock needs AWS_BEARER_TOKEN_BEDROCK, or AWS_ACCESS_KEY_ID and AWS_SECRET_ACCESS_KEY");
}

static void *open_service(const struct settings *settings, struct arena *arena, struct error *error) {
    struct service *service = ARENA_NEW(arena, struct service);
    if (!check_guardrails(settings->remote_policies, error) || !find_region(settings, service, error) ||
        !find_credentials(settings, arena, service, error))
        return NULL;
    service->guardrails = settings->remote_policies;
    service->allow_untranslated = settings->bedrock_allow_untranslated;
    service->endpoint =
        settings->remote_endpoint
            ? settings->remote_endpoint
            : arena_printf(arena, "https://bedrock-runtime.%s.amazonaws.com", service->region).ptr;
    return backend_check_url(arena, "remote_endpoint", service->endpoint, error) ? service : NULL;
}

static void write_block(struct buf *out, str text, const char *qualifier) {
    if (!text.len)
        return;
    json_write_comma(out);
    buf_add(out, STR("{\"text\":{"));
    json_member_string(out, "text", text);
    buf_printf(out, ",\"qualifiers\":[\"%s\"]}}", qualifier);
}

static void note_rules(struct brief *brief, const struct policy *policy, struct arena *arena) {
    for (size_t i = 0; i < policy->rule_count; i++)
        *ARENA_PUSH(arena, brief->rules, brief->rule_count) = (struct brief_rule){
            bedrock_rule_id(arena, &policy->rules[i]), arena_copy(arena, policy->rules[i].label)};
}

static bool pose(const void *context, const struct remote_question *question, struct arena *arena,
                 struct posed *posed, struct error *error) {
    const struct service *service = context;
    str id, guardrail, version;
    if (!policy_id_find(service->guardrails, question->policy->name, &id, error))
        return false;
    split_guardrail(id, &guardrail, &version);
    str path = ARENA_CONCAT(arena, STR("/guardrail/"), sigv4_escape(arena, guardrail, ""), STR("/version/"),
                            version, STR("/apply"));
    struct brief *brief = brief_new(arena, question);
    note_rules(brief, question->policy, arena);
    buf_printf(&posed->text, "%s\n{\"source\":\"OUTPUT\",\"content\":[",
               http_url_join(arena, service->endpoint, path.ptr));
    write_block(&posed->text, brief->action, "query");
    write_block(&posed->text, brief->givens, "query");
    write_block(&posed->text, STR(BRIEF_CLAIM), "guard_content");
    buf_add(&posed->text, STR("]}"));
    str parts[] = {digest_str(&question->policy->hash), service->allow_untranslated ? STR("+") : STR("-"),
                   buf_str(&posed->text)};
    posed->key = sha256_parts(parts, COUNT_OF(parts));
    posed->notes = brief;
    return true;
}

static void write_request(void *context, const str *questions, size_t count, struct arena *arena,
                          struct http_request *request) {
    (void)count;
    const struct service *service = context;
    struct sigv4_request signing = {
        .region = service->region, .service = "bedrock", .time_ms = clock_now_ms()};
    struct error ignored; // the client refuses such a URL too, and says why
    str url;
    str_cut(questions[0], '\n', &url, &signing.body);
    request->url = arena_cstr(arena, url);
    request->body = signing.body;
    if (service->bearer_header.len)
        request->headers = (struct str_list){&service->bearer_header, 1};
    else if (http_url_parse(arena, request->url, &signing.url, &ignored))
        request->headers = sigv4_sign(arena, &service->credentials, &signing);
}

static enum attempt read_reply(void *context, const struct http_reply *reply, struct arena *arena,
                               struct call_result *results, size_t count, struct error *error) {
    (void)count;
    const struct service *service = context;
    struct remote_answer answer;
    if (!bedrock_read_reply(arena, reply->body, service->allow_untranslated, &answer, error))
        return ATTEMPT_FAILED;
    answer.opinion.check_id = reply->request_id;
    results[0] = backend_result(arena, &answer, (str){0});
    return ATTEMPT_DONE;
}

static str explain(void *context, const struct http_reply *reply, struct arena *arena) {
    (void)context;
    struct error ignored;
    const struct json *body = json_parse(arena, reply->body, &ignored);
    return json_string(json_get(body, "message") ? json_get(body, "message") : json_get(body, "Message"));
}

const struct backend backend_bedrock = {
    .name = "bedrock",
    .protocol = {.write = write_request, .read = read_reply, .explain = explain},
    .open = open_service,
    .pose = pose,
    .review = review_answer,
};
