// Typed members of a JSON object, in and out. A member that is absent or null reads as empty or zero,
// unless its reader says that it is needed. Errors name the member and the type that was found.
#pragma once

#include "base/clock.h"
#include "base/hex.h"
#include "base/json_write.h"
#include "schemas/action.h"

// "a string", "a list" and so on.
const char *json_type_phrase(const struct json *value);

// NULL when the member is absent or null.
static inline const struct json *field_find(const struct json *object, const char *key) {
    const struct json *value = json_get(object, key);
    return json_is(value, JSON_NULL) ? NULL : value;
}

// `*value` is NULL when the member is absent or null.
MUST_USE bool field_typed(const struct json *object, const char *key, enum json_type type,
                          const struct json **value, struct error *error);
MUST_USE bool field_string(const struct json *object, const char *key, str *text, struct error *error);
MUST_USE bool field_bool(const struct json *object, const char *key, bool *flag, struct error *error);
MUST_USE bool field_int(const struct json *object, const char *key, int64_t *number, struct error *error);
MUST_USE bool field_int32(const struct json *object, const char *key, int32_t *number, struct error *error);

// Gives TIME_ABSENT when it is absent.
MUST_USE bool field_time_or_none(const struct json *object, const char *key, int64_t *time_ms,
                                 struct error *error);

// A list whose elements all have `type`.
MUST_USE bool field_list(const struct json *object, const char *key, enum json_type type,
                         const struct json **first, size_t *count, struct error *error);

// These are needed.
MUST_USE bool field_time(const struct json *object, const char *key, int64_t *time_ms, struct error *error);
MUST_USE bool field_hex(const struct json *object, const char *key, void *bytes, size_t size,
                        struct error *error);
MUST_USE bool field_name(const struct json *object, const char *key, const char *const *names, size_t count,
                         int *index, struct error *error);
MUST_USE bool field_signature(const struct json *object, struct signature *signature, struct error *error);

// Writers that follow another member. They are macros so that the comma and the key are one literal.
#define PUT_KEY(out, key) buf_add(out, STR(",\"" key "\":"))
#define PUT_STRING(out, key, text) (PUT_KEY(out, key), json_write_string(out, text))
#define PUT_INT(out, key, number) (PUT_KEY(out, key), buf_add_int(out, number))
#define PUT_BOOL(out, key, flag)                                                                             \
    ((flag) ? buf_add(out, STR(",\"" key "\":true")) : buf_add(out, STR(",\"" key "\":false")))
#define PUT_QUOTED(out, key, writing) (buf_add(out, STR(",\"" key "\":\"")), writing, buf_add_char(out, '"'))
#define PUT_NAME(out, key, name) PUT_QUOTED(out, key, buf_add_cstr(out, name))
#define PUT_TIME(out, key, time_ms) PUT_QUOTED(out, key, clock_write(out, time_ms))
#define PUT_HEX(out, key, array)                                                                             \
    PUT_QUOTED(out, key, hex_write(out, (str){(const char *)(array), sizeof(array)}))

static inline void put_bool(struct buf *out, bool flag) {
    if (flag)
        buf_add(out, STR("true"));
    else
        buf_add(out, STR("false"));
}

// `name` is ours and needs no escapes.
static inline void put_name(struct buf *out, const char *name) {
    buf_add_char(out, '"');
    buf_add_cstr(out, name);
    buf_add_char(out, '"');
}

static inline void put_hex(struct buf *out, const void *bytes, size_t size) {
    buf_add_char(out, '"');
    hex_write(out, (str){bytes, size});
    buf_add_char(out, '"');
}

// As the members "key_id" and "signature".
void put_signature(struct buf *out, const struct signature *signature);
