// JSON as a tree in an arena. Numbers keep their text. What readers could take two ways is refused:
// a repeated key, invalid UTF-8, half a surrogate pair, anything after the value.
#pragma once

#include "base/arena.h"
#include "base/buf.h"
#include "base/error.h"

// Limits on nesting, on the items of one array or object, and on the values of one document.
enum { JSON_MAX_DEPTH = 64, JSON_MAX_ITEMS = 10000, JSON_MAX_VALUES = 100000 };

enum json_type { JSON_NULL, JSON_FALSE, JSON_TRUE, JSON_NUMBER, JSON_STRING, JSON_ARRAY, JSON_OBJECT };

struct json {
    enum json_type type;
    uint32_t count;     // of elements or members
    str key;            // when this is a member of an object
    str text;           // a string's content, or a number as it was written
    struct json *first; // the first element or member
    struct json *next;
};

// The tree may point into `text`, which must outlive it.
MUST_USE const struct json *json_parse(struct arena *arena, str text, struct error *error);

// NULL when `object` is NULL, is no object, or lacks the key; so calls can be chained.
static inline const struct json *json_find(const struct json *object, str key) {
    const struct json *member = object && object->type == JSON_OBJECT ? object->first : NULL;
    while (member && !str_eq(member->key, key))
        member = member->next;
    return member;
}

static inline const struct json *json_get(const struct json *object, const char *key) {
    return json_find(object, str_from(key));
}

static inline bool json_is(const struct json *value, enum json_type type) {
    return value && value->type == type;
}

// A string's content; empty for anything else, NULL included.
static inline str json_string(const struct json *value) {
    return json_is(value, JSON_STRING) ? value->text : (str){0};
}

// The first element or member; NULL for anything else, NULL included.
static inline const struct json *json_first(const struct json *value) {
    return value ? value->first : NULL;
}
