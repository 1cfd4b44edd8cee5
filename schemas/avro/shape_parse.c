#include "base/map.h"
#include "schemas/avro/shape.h"

#include <assert.h>

const char *const shape_kind_names[] = {"null",   "boolean", "int",  "long",   "float", "double", "bytes",
                                        "string", "fixed",   "enum", "record", "array", "map",    "union"};

// A fixed weighs a node for each so many bytes, since avro-c sets them aside whether or not they come.
enum { FIXED_BYTES_PER_NODE = 32, MAX_NAME_BYTES = 1024 };

struct parser {
    struct arena *arena;
    struct map *named;
    struct error *error;
};

static bool parse_type(struct parser *parser, const struct json *json, str space, const struct shape **shape);

static bool is_name(str name) {
    for (size_t i = 0; i < name.len; i++)
        if ((uint8_t)name.ptr[i] < ' ' || name.ptr[i] == '"' || name.ptr[i] == '\\')
            return false;
    return name.len && name.len <= MAX_NAME_BYTES;
}

static str full_name(struct parser *parser, str name, str space) {
    return !space.len || str_contains(name, STR(".")) ? name
                                                      : ARENA_CONCAT(parser->arena, space, STR("."), name);
}

static str space_of(str name) {
    const char *dot = memrchr(name.ptr, '.', name.len);
    return str_slice(name, 0, dot ? (size_t)(dot - name.ptr) : 0);
}

static bool add_part(struct parser *parser, struct shape *shape, struct shape_part part) {
    *ARENA_PUSH(parser->arena, shape->parts, shape->part_count) = part;
    if (!part.shape)
        return true;
    shape->weight += part.shape->weight;
    shape->depth = part.shape->depth >= shape->depth ? part.shape->depth + 1 : shape->depth;
    if (shape->depth > SHAPE_MAX_DEPTH)
        return error_set(parser->error, "it is over the limit of %d levels", SHAPE_MAX_DEPTH);
    return shape->weight <= SHAPE_MAX_WEIGHT ||
           error_set(parser->error, "it is over the limit of %d types", SHAPE_MAX_WEIGHT);
}

static bool add_unnamed(struct parser *parser, struct shape *shape, const struct json *json, str space) {
    struct shape_part part = {0};
    return parse_type(parser, json, space, &part.shape) && add_part(parser, shape, part);
}

// A record's fields, or an enum's symbols.
static bool add_named(struct parser *parser, struct shape *shape, const struct json *json) {
    bool is_record = shape->kind == SHAPE_RECORD;
    const struct json *list = json_get(json, is_record ? "fields" : "symbols");
    if (!json_is(list, JSON_ARRAY))
        return error_set(parser->error, "%.*s lists no %s", STR_ARG(shape->name),
                         is_record ? "fields" : "symbols");
    struct map *seen = map_new();
    bool added = true;
    for (const struct json *item = list->first; added && item; item = item->next) {
        struct shape_part part = {.name = json_string(is_record ? json_get(item, "name") : item),
                                  .fallback = json_get(item, "default")};
        if (!is_name(part.name) || map_get(seen, part.name))
            added = error_set(parser->error, "%.*s has a bad or repeated name in it", STR_ARG(shape->name));
        else
            added = (!is_record ||
                     parse_type(parser, json_get(item, "type"), space_of(shape->name), &part.shape)) &&
                    add_part(parser, shape, part);
        map_put(seen, part.name, shape);
    }
    map_free(seen);
    return added;
}

static bool read_size(struct parser *parser, struct shape *shape, const struct json *size) {
    const int64_t largest = (int64_t)(SHAPE_MAX_WEIGHT - 1) * FIXED_BYTES_PER_NODE;
    int64_t bytes;
    if (!size || !str_to_int(size->text, &bytes) || bytes < 0 || bytes > largest)
        return error_set(parser->error, "%.*s has a bad size", STR_ARG(shape->name));
    shape->size = (size_t)bytes;
    shape->weight += shape->size / FIXED_BYTES_PER_NODE;
    return true;
}

// A name is known only once its definition has ended, which is what refuses a schema that holds itself.
static bool define(struct parser *parser, struct shape *shape, const struct json *json, str space) {
    const struct json *own_space = json_get(json, "namespace");
    str name = json_string(json_get(json, "name"));
    shape->name = full_name(parser, name, json_is(own_space, JSON_STRING) ? own_space->text : space);
    if (!name.len || !is_name(shape->name))
        return error_set(parser->error, "a %s has no usable name", shape_kind_names[shape->kind]);
    if (!(shape->kind == SHAPE_FIXED ? read_size(parser, shape, json_get(json, "size"))
                                     : add_named(parser, shape, json)))
        return false;
    if (map_get(parser->named, shape->name))
        return error_set(parser->error, "%.*s is defined twice", STR_ARG(shape->name));
    map_put(parser->named, shape->name, shape);
    return true;
}

static bool find_named(struct parser *parser, str name, str space, const struct shape **shape) {
    if (!is_name(name))
        return error_set(parser->error, "a type is missing");
    *shape = map_get(parser->named, full_name(parser, name, space));
    *shape = *shape ? *shape : map_get(parser->named, name);
    return *shape ||
           error_set(parser->error, "the type %.*s is not defined before it is used, or holds itself",
                     STR_ARG(name));
}

static bool parse_type(struct parser *parser, const struct json *json, str space,
                       const struct shape **shape) {
    const struct json *type = json_is(json, JSON_OBJECT) ? json_get(json, "type") : json;
    if (type != json && (json_is(type, JSON_OBJECT) || json_is(type, JSON_ARRAY)))
        return parse_type(parser, type, space, shape);
    int kind =
        json_is(json, JSON_ARRAY) ? SHAPE_UNION : str_index(json_string(type), shape_kind_names, SHAPE_UNION);
    if (kind < 0 || (kind > SHAPE_STRING && json_is(json, JSON_STRING)))
        return find_named(parser, json_string(type), space, shape);
    struct shape *made = ARENA_NEW(parser->arena, struct shape);
    *made = (struct shape){
        .kind = kind, .logical = json_string(json_get(json, "logicalType")), .depth = 1, .weight = 1};
    *shape = made;
    if (kind == SHAPE_ARRAY || kind == SHAPE_MAP)
        return add_unnamed(parser, made, json_get(json, kind == SHAPE_MAP ? "values" : "items"), space);
    if (kind != SHAPE_UNION)
        return kind <= SHAPE_STRING || define(parser, made, json, space);
    for (const struct json *branch = json->first; branch; branch = branch->next)
        if (!add_unnamed(parser, made, branch, space))
            return false;
    return made->part_count || error_set(parser->error, "a union has no branches");
}

const struct shape *shape_parse(struct arena *arena, str text, struct error *error) {
    struct parser parser = {arena, map_new(), error};
    const struct json *json = json_parse(arena, text, error);
    const struct shape *shape;
    if (!json || !parse_type(&parser, json, (str){0}, &shape)) {
        error_prepend(error, "the Avro schema is unusable");
        shape = NULL;
    }
    map_free(parser.named);
    return shape;
}

const struct shape *shape_parse_own(struct arena *arena, str text) {
    struct error error;
    const struct shape *shape = shape_parse(arena, text, &error);
    assert(shape);
    return shape;
}
