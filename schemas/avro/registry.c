#include "schemas/avro/registry.h"

#include "base/http/http.h"
#include "base/http/url.h"
#include "base/json_write.h"

#include <inttypes.h>
#include <sodium.h>

enum { STATUS_OK = 200, STATUS_UNAUTHORIZED = 401, STATUS_NOT_FOUND = 404, FIRST_CLIENT_ERROR = 400 };

#define SCHEMA_NOT_FOUND "40403"

struct answer {
    struct http_reply reply;
    const struct json *body; // NULL when it is not JSON
};

static str authorization(struct arena *arena, str secret) {
    if (!str_contains(secret, STR(":")))
        return ARENA_CONCAT(arena, STR("Authorization: Bearer "), secret);
    size_t size = sodium_base64_ENCODED_LEN(secret.len, sodium_base64_VARIANT_ORIGINAL);
    char *coded = sodium_bin2base64(arena_alloc(arena, size), size, (const uint8_t *)secret.ptr, secret.len,
                                    sodium_base64_VARIANT_ORIGINAL);
    return ARENA_CONCAT(arena, STR("Authorization: Basic "), str_from(coded));
}

// True for a 200. Otherwise the answer holds whatever came.
static bool call(const struct settings *settings, struct arena *arena, str path, str body,
                 struct answer *answer, struct error *error) {
    str headers[] = {STR("Content-Type: application/vnd.schemaregistry.v1+json"), {0}};
    size_t header_count = 1;
    if (settings->schema_registry_auth)
        headers[header_count++] = authorization(arena, str_from(settings->schema_registry_auth));
    struct http_request request = {.url = http_url_join(arena, settings->schema_registry, path.ptr),
                                   .headers = {headers, header_count},
                                   .body = body,
                                   .timeout_ms = settings->schema_registry_timeout_ms,
                                   .ca_file = settings->schema_registry_ca_file};
    *answer = (struct answer){0};
    if (!http_fetch(&request, arena, &answer->reply, error))
        return error_wrap(error, "Schema Registry");
    answer->body = json_parse(arena, answer->reply.body, error);
    if (answer->reply.status == STATUS_OK)
        return true;
    str message = json_string(json_get(answer->body, "message"));
    return error_set(error, "the Schema Registry answered %d%s%.*s", answer->reply.status,
                     message.len ? ": " : "", STR_ARG(message));
}

static bool read_id(const struct answer *answer, uint64_t *id, struct error *error) {
    const struct json *given = json_get(answer->body, "id");
    int64_t number;
    if (!given || !str_to_int(given->text, &number) || number < 0 || number > INT32_MAX)
        return error_set(error, "the Schema Registry's answer holds no schema id");
    *id = (uint64_t)number;
    return true;
}

bool registry_register(const struct settings *settings, const char *topic, str schema, uint64_t *id,
                       struct error *error) {
    struct arena *arena = arena_new();
    struct buf body = {0};
    buf_add_char(&body, '{');
    json_member_string(&body, "schema", schema);
    buf_add_char(&body, '}');
    // A Kafka topic's name needs no escapes in a URL.
    str subject = arena_printf(arena, "/subjects/%s-value", topic);
    struct answer answer;
    struct error ignored;
    bool known = call(settings, arena, ARENA_CONCAT(arena, subject, STR("/versions")), buf_str(&body),
                      &answer, error) ||
                 (answer.reply.status && call(settings, arena, subject, buf_str(&body), &answer, &ignored));
    known = (known && read_id(&answer, id, error)) ||
            error_wrap(error, "cannot register the schema of %s", topic);
    buf_free(&body);
    arena_free(arena);
    return known;
}

static bool id_is_at_fault(const struct answer *answer) {
    int status = answer->reply.status;
    const struct json *code = json_get(answer->body, "error_code");
    if (status == STATUS_OK) // the schema is too large to be read
        return answer->reply.lasting;
    if (status == STATUS_NOT_FOUND) // any other 404 is a wrong URL
        return code && str_is(code->text, SCHEMA_NOT_FOUND);
    return code && status >= FIRST_CLIENT_ERROR && status != STATUS_UNAUTHORIZED &&
           !http_status_is_transient(status);
}

enum registry_answer registry_fetch(const struct settings *settings, uint64_t id, struct arena *arena,
                                    str *schema, struct error *error) {
    if (id > INT32_MAX) {
        error_format(error, "no Schema Registry has such an id");
        return REGISTRY_REFUSED;
    }
    struct answer answer;
    if (!call(settings, arena, arena_printf(arena, "/schemas/ids/%" PRIu64, id), (str){0}, &answer, error))
        return id_is_at_fault(&answer) ? REGISTRY_REFUSED : REGISTRY_AWAY;
    *schema = json_string(json_get(answer.body, "schema"));
    if (!schema->len) {
        error_format(error, "the Schema Registry's answer holds no schema");
        return REGISTRY_AWAY;
    }
    str type = json_string(json_get(answer.body, "schemaType"));
    if (!type.len || str_is(type, "AVRO"))
        return REGISTRY_FOUND;
    error_format(error, "it is a %.*s schema, not Avro", STR_ARG(type));
    return REGISTRY_REFUSED;
}
