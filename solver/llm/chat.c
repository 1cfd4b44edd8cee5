#include "solver/llm/chat.h"

#include "base/http/url.h"
#include "base/json_write.h"
#include "base/log.h"
#include "solver/llm/completion.h"
#include "solver/llm/form.h"
#include "solver/remote/caller.h"

#include <errno.h>
#include <unistd.h>

struct chat {
    struct arena *arena;
    const struct settings *settings;
    const char *url;
    str authorization; // the header, or empty
    const struct json *options;
    struct caller *caller;
    bool older_format; // the server knows only `json_object`; for the caller's thread alone
};

static const struct json *schema_of(const struct json *question) {
    return json_get(json_get(json_get(question, "response_format"), "json_schema"), "schema");
}

static str in_older_format(struct arena *arena, str question) {
    struct error ignored;
    const struct json *request = json_parse(arena, question, &ignored), *schema = schema_of(request);
    if (!schema)
        return question;
    struct buf out = {0};
    buf_add_cstr(&out, "{\"response_format\":{\"type\":\"json_object\",\"schema\":");
    json_write(&out, schema);
    buf_add_char(&out, '}');
    for (const struct json *member = request->first; member; member = member->next) {
        if (str_is(member->key, "response_format"))
            continue;
        buf_add_char(&out, ',');
        json_write_string(&out, member->key);
        buf_add_char(&out, ':');
        json_write(&out, member);
    }
    str body = ARENA_CONCAT(arena, buf_str(&out), STR("}"));
    buf_free(&out);
    return body;
}

static void write_request(void *context, const str *questions, size_t count, struct arena *arena,
                          struct http_request *request) {
    const struct chat *chat = context;
    (void)count; // always one
    request->url = chat->url;
    request->headers = (struct str_list){&chat->authorization, chat->authorization.len > 0};
    request->body = chat->older_format ? in_older_format(arena, questions[0]) : questions[0];
}

static bool fits_question(struct arena *arena, str question, str content, struct error *error) {
    const struct json *schema = schema_of(json_parse(arena, question, error));
    return !schema || form_read(arena, schema, content, error);
}

// What a model makes of one action says nothing of the endpoint, so it must not open the breaker for all.
static enum attempt read_reply(void *context, const struct http_reply *reply, struct arena *arena,
                               struct call_result *results, size_t count, struct error *error) {
    (void)context;
    (void)count;
    enum completion completion = completion_read(arena, reply->body, &results->text, error);
    if (completion == COMPLETION_BROKEN)
        return ATTEMPT_AGAIN;
    results->answered =
        completion == COMPLETION_ANSWERED && fits_question(arena, results->question, results->text, error);
    if (!results->answered) {
        results->retryable = true;
        results->text = arena_printf(arena, "the LLM gave no answer: %s", error->message);
    }
    return ATTEMPT_DONE;
}

// llama-cpp-python refuses `json_schema` with a 500 that names what it takes, so the retry can use that.
// Nothing is lost, since every answer is checked against the schema here.
static str explain(void *context, const struct http_reply *reply, struct arena *arena) {
    struct chat *chat = context;
    str message = completion_error_message(arena, reply->body, chat->settings->llm_key);
    chat->older_format |=
        str_contains(message, STR("response_format")) && str_contains(message, STR("json_object"));
    return message;
}

static bool read_options(struct chat *chat, struct error *error) {
    static const char *const ours[] = {"model", "messages", "response_format", "stream", "n"};
    chat->options = json_parse(
        chat->arena, str_from(chat->settings->llm_options ? chat->settings->llm_options : "{}"), error);
    if (!json_is(chat->options, JSON_OBJECT))
        return error_set(error, "llm_options must be a JSON object, such as {\"temperature\":0}");
    for (size_t i = 0; i < COUNT_OF(ours); i++)
        if (json_get(chat->options, ours[i]))
            return error_set(error, "llm_options cannot set '%s'", ours[i]);
    return true;
}

static bool read_endpoint(struct chat *chat, struct error *error) {
    const struct settings *settings = chat->settings;
    struct http_url url;
    if (!http_url_parse(chat->arena, settings->llm, &url, error))
        return error_wrap(error, "llm");
    if (!settings->llm_model)
        return error_set(error, "name the model to ask with --llm-model");
    if (!settings->llm_in_flight || !settings->llm_timeout_ms)
        return error_set(error, "llm_in_flight and llm_timeout must be above zero");
    if (settings->llm_ca_file && access(settings->llm_ca_file, R_OK) != 0)
        return error_set(error, "cannot read %s: %s", settings->llm_ca_file, strerror(errno));
    if (!url.secure && !url.loopback)
        log_warning("%.*s is not HTTPS: actions and answers cross the network unprotected",
                    STR_ARG(url.origin));
    bool whole = str_ends_with(url.path, STR("/chat/completions"));
    chat->url = whole ? settings->llm : http_url_join(chat->arena, settings->llm, "/chat/completions");
    if (settings->llm_key)
        chat->authorization = arena_printf(chat->arena, "Authorization: Bearer %s", settings->llm_key);
    return true;
}

struct chat *chat_open(const struct settings *settings, struct cache *cache, struct error *error) {
    struct arena *arena = arena_new();
    struct chat *chat = ARENA_NEW(arena, struct chat);
    *chat = (struct chat){.arena = arena, .settings = settings};
    struct caller_config config = {
        .name = "the LLM",
        .protocol = {.write = write_request, .read = read_reply, .explain = explain},
        .context = chat,
        .limits.timeout_ms = settings->llm_timeout_ms,
        .limits.retries = settings->llm_retries,
        .limits.in_flight = settings->llm_in_flight,
        .limits.per_second = settings->llm_per_second,
        .limits.max_reply_bytes = settings->llm_max_reply_bytes,
        .limits.breaker_failures = settings->llm_breaker_failures,
        .limits.breaker_pause_ms = settings->llm_breaker_pause_ms,
        .limits.cache_lifetime_ms = settings->llm_cache_lifetime_ms,
        .ca_file = settings->llm_ca_file,
        .cache = cache,
    };
    if (read_endpoint(chat, error) && read_options(chat, error))
        chat->caller = caller_new(&config, error);
    if (chat->caller)
        return chat;
    chat_close(chat);
    return NULL;
}

void chat_close(struct chat *chat) {
    if (!chat)
        return;
    caller_free(chat->caller);
    arena_free(chat->arena);
}

static void write_body(const struct chat *chat, const struct chat_question *question, struct buf *out) {
    json_write(out, chat->options);
    out->len--; // the object stays open
    json_member_string(out, "model", str_from(chat->settings->llm_model));
    json_write_key(out, "messages");
    buf_add_char(out, '[');
    for (size_t i = 0; i < question->message_count; i++) {
        json_write_comma(out);
        buf_add_char(out, '{');
        json_member_string(out, "role", str_from(question->messages[i].role));
        json_member_string(out, "content", question->messages[i].content);
        buf_add_char(out, '}');
    }
    buf_add_char(out, ']');
    if (question->schema.len) {
        json_write_key(out, "response_format");
        buf_add_cstr(
            out, "{\"type\":\"json_schema\",\"json_schema\":{\"name\":\"facts\",\"strict\":true,\"schema\":");
        buf_add(out, question->schema);
        buf_add_cstr(out, "}}");
    }
    buf_add_char(out, '}');
}

struct call *chat_ask(struct chat *chat, const struct chat_question *question, str variant,
                      struct waker *waker) {
    struct buf body = {0}, head = {0};
    write_body(chat, question, &body);
    buf_add_sized(&head, STR("interlock llm 1"));
    buf_add_sized(&head, str_from(chat->url));
    buf_add_sized(&head, variant);
    struct digest key = sha256_parts((str[]){buf_str(&head), buf_str(&body)}, 2);
    struct call *call = call_start(chat->caller, &key, buf_str(&body), waker);
    buf_free(&head);
    buf_free(&body);
    return call;
}
