#include "schemas/json_field.h"

#include "base/utf8.h"

enum { QUOTED_BYTES = 60 };

static const char *const type_phrases[] = {
    [JSON_NULL] = "null",       [JSON_FALSE] = "a boolean", [JSON_TRUE] = "a boolean",
    [JSON_NUMBER] = "a number", [JSON_STRING] = "a string", [JSON_ARRAY] = "a list",
    [JSON_OBJECT] = "an object"};

const char *json_type_phrase(const struct json *value) {
    return type_phrases[value ? value->type : JSON_NULL];
}

static bool wrong_type(const char *key, const char *wanted, const struct json *value, struct error *error) {
    return error_set(error, "\"%s\" must be %s, not %s", key, wanted, json_type_phrase(value));
}

static bool missing(const char *key, struct error *error) {
    return error_set(error, "\"%s\" is missing", key);
}

bool field_typed(const struct json *object, const char *key, enum json_type type, const struct json **value,
                 struct error *error) {
    *value = field_find(object, key);
    return !*value || (*value)->type == type || wrong_type(key, type_phrases[type], *value, error);
}

bool field_string(const struct json *object, const char *key, str *text, struct error *error) {
    const struct json *value;
    bool read = field_typed(object, key, JSON_STRING, &value, error);
    *text = json_string(value);
    return read;
}

bool field_bool(const struct json *object, const char *key, bool *flag, struct error *error) {
    const struct json *value = field_find(object, key);
    *flag = json_is(value, JSON_TRUE);
    return !value || *flag || value->type == JSON_FALSE || wrong_type(key, "true or false", value, error);
}

bool field_int(const struct json *object, const char *key, int64_t *number, struct error *error) {
    const struct json *value;
    *number = 0;
    if (!field_typed(object, key, JSON_NUMBER, &value, error))
        return false;
    return !value || str_to_int(value->text, number) ||
           error_set(error, "\"%s\" must be a whole number", key);
}

bool field_int32(const struct json *object, const char *key, int32_t *number, struct error *error) {
    int64_t wide;
    if (!field_int(object, key, &wide, error))
        return false;
    *number = (int32_t)wide;
    return *number == wide || error_set(error, "\"%s\" is out of range", key);
}

bool field_time_or_none(const struct json *object, const char *key, int64_t *time_ms, struct error *error) {
    const struct json *value = field_find(object, key);
    *time_ms = TIME_ABSENT;
    if (!value)
        return true;
    if (value->type != JSON_STRING && value->type != JSON_NUMBER)
        return wrong_type(key, "a string or a number", value, error);
    if (clock_parse(value->text, time_ms))
        return true;
    return error_set(error,
                     "\"%s\" is \"%.*s\": write RFC 3339 with its offset, such as 2026-01-05T10:00:00Z, or "
                     "a count since the epoch",
                     key, STR_ARG(utf8_truncate(value->text, QUOTED_BYTES)));
}

bool field_time(const struct json *object, const char *key, int64_t *time_ms, struct error *error) {
    return field_time_or_none(object, key, time_ms, error) &&
           (*time_ms != TIME_ABSENT || missing(key, error));
}

bool field_list(const struct json *object, const char *key, enum json_type type, const struct json **first,
                size_t *count, struct error *error) {
    const struct json *list;
    if (!field_typed(object, key, JSON_ARRAY, &list, error))
        return false;
    *first = json_first(list);
    *count = list ? list->count : 0;
    for (const struct json *item = *first; item; item = item->next)
        if (item->type != type)
            return error_set(error, "each item of \"%s\" must be %s, not %s", key, type_phrases[type],
                             json_type_phrase(item));
    return true;
}

bool field_hex(const struct json *object, const char *key, void *bytes, size_t size, struct error *error) {
    return hex_parse(json_string(json_get(object, key)), bytes, size) ||
           error_set(error, "\"%s\" must be %zu hexadecimal digits", key, 2 * size);
}

bool field_name(const struct json *object, const char *key, const char *const *names, size_t count,
                int *index, struct error *error) {
    str text;
    if (!field_string(object, key, &text, error))
        return false;
    *index = str_index(text, names, count);
    if (*index >= 0)
        return true;
    if (!field_find(object, key))
        return missing(key, error);
    struct buf choices = {0};
    for (size_t i = 0; i < count; i++)
        buf_printf(&choices, "%s%s", i == 0 ? "" : i + 1 < count ? ", " : " or ", names[i]);
    error_format(error, "\"%s\" is \"%.*s\", not %s", key, STR_ARG(utf8_truncate(text, QUOTED_BYTES)),
                 buf_cstr(&choices));
    buf_free(&choices);
    return false;
}

bool field_signature(const struct json *object, struct signature *signature, struct error *error) {
    return field_hex(object, "key_id", signature->key_id, KEY_ID_SIZE, error) &&
           field_hex(object, "signature", signature->bytes, SIGNATURE_SIZE, error);
}

void put_signature(struct buf *out, const struct signature *signature) {
    PUT_HEX(out, "key_id", signature->key_id);
    PUT_HEX(out, "signature", signature->bytes);
}
