#include "base/json.h"

#include "base/hex.h"
#include "base/map.h"
#include "base/utf8.h"

#include <stdlib.h>
#include <yajl/yajl_parse.h>

// Above this many members, repeated keys are sought with a table.
enum { FEW_MEMBERS = 24, QUOTED_KEY_BYTES = 80, STACK_SPACE = 8192 };

struct open_container {
    struct json *node, *last;
};

struct builder {
    struct arena *arena;
    struct error *error;
    str text, key;
    struct json *root;
    size_t depth, values;
    struct open_container open[JSON_MAX_DEPTH];
};

// yajl's own few buffers come from the stack while they fit, so a short document costs no allocation.
struct parser_space {
    size_t used;
    _Alignas(16) char bytes[STACK_SPACE];
};

static bool in_space(const struct parser_space *space, const void *block) {
    return (uintptr_t)block - (uintptr_t)space->bytes < STACK_SPACE;
}

static void *space_alloc(void *context, size_t size) {
    struct parser_space *space = context;
    size_t taken = (size + 16) / 16 * 16;
    if (taken > STACK_SPACE - space->used)
        return memory_alloc(size);
    space->used += taken;
    return space->bytes + space->used - taken;
}

static void *space_resize(void *context, void *block, size_t size) {
    struct parser_space *space = context;
    if (!block)
        return space_alloc(space, size);
    if (!in_space(space, block))
        return memory_resize(block, size, 1);
    // The old size is not known, but it ends within the part in use.
    size_t old_size = (size_t)(space->bytes + space->used - (char *)block);
    return memcpy(memory_alloc(size), block, old_size < size ? old_size : size);
}

static void space_free(void *context, void *block) {
    if (!in_space(context, block))
        free(block);
}

// yajl points into the input unless it had to undo escapes, and then into a buffer that it reuses.
static str lasting(struct builder *builder, const void *bytes, size_t len) {
    str text = {bytes, len};
    bool in_input = (uintptr_t)bytes - (uintptr_t)builder->text.ptr < builder->text.len;
    return in_input ? text : arena_copy(builder->arena, text);
}

static struct json *add(struct builder *builder, enum json_type type, str text) {
    if (++builder->values > JSON_MAX_VALUES) {
        error_format(builder->error, "the JSON is over the limit of %d values", JSON_MAX_VALUES);
        return NULL;
    }
    struct json *node = arena_alloc(builder->arena, sizeof *node);
    *node = (struct json){.type = type, .key = builder->key, .text = text};
    builder->key = (str){0};
    if (!builder->depth)
        return builder->root = node;
    struct open_container *parent = &builder->open[builder->depth - 1];
    if (++parent->node->count > JSON_MAX_ITEMS) {
        error_format(builder->error, "a JSON list or object is over the limit of %d items", JSON_MAX_ITEMS);
        return NULL;
    }
    *(parent->last ? &parent->last->next : &parent->node->first) = node;
    return parent->last = node;
}

static int on_null(void *builder) {
    return add(builder, JSON_NULL, (str){0}) != NULL;
}

static int on_boolean(void *builder, int value) {
    return add(builder, value ? JSON_TRUE : JSON_FALSE, (str){0}) != NULL;
}

static int on_number(void *builder, const char *text, size_t len) {
    return add(builder, JSON_NUMBER, lasting(builder, text, len)) != NULL;
}

static int on_string(void *builder, const unsigned char *text, size_t len) {
    return add(builder, JSON_STRING, lasting(builder, text, len)) != NULL;
}

static int on_key(void *context, const unsigned char *text, size_t len) {
    struct builder *builder = context;
    builder->key = lasting(builder, text, len);
    return true;
}

static bool open_container(struct builder *builder, enum json_type type) {
    if (builder->depth == JSON_MAX_DEPTH)
        return error_set(builder->error, "JSON nesting is over the limit of %d levels", JSON_MAX_DEPTH);
    struct json *node = add(builder, type, (str){0});
    if (node)
        builder->open[builder->depth++] = (struct open_container){node, NULL};
    return node != NULL;
}

static int on_object(void *builder) {
    return open_container(builder, JSON_OBJECT);
}

static int on_array(void *builder) {
    return open_container(builder, JSON_ARRAY);
}

static const struct json *repeated_member(const struct json *object) {
    struct map *seen = object->count > FEW_MEMBERS ? map_new() : NULL;
    struct json *member = object->first;
    for (; member; member = member->next) {
        if (seen ? map_get(seen, member->key) != NULL : json_find(object, member->key) != member)
            break;
        if (seen)
            map_put(seen, member->key, member);
    }
    map_free(seen);
    return member;
}

static int on_close(void *context) {
    struct builder *builder = context;
    const struct json *node = builder->open[--builder->depth].node;
    const struct json *repeated = node->type == JSON_OBJECT ? repeated_member(node) : NULL;
    if (!repeated)
        return true;
    str key = utf8_truncate(repeated->key, QUOTED_KEY_BYTES);
    return error_set(builder->error, "the JSON key \"%.*s\" is repeated", STR_ARG(key));
}

// 0xD8 for the escape of a high surrogate at `at`, 0xDC for a low one, anything else otherwise.
static int surrogate_at(str text, size_t at) {
    uint8_t unit[2];
    if (!str_eq(str_slice(text, at, at + 2), STR("\\u")) ||
        !hex_parse(str_slice(text, at + 2, at + 6), unit, 2))
        return 0;
    return unit[0] & 0xFC;
}

// yajl would turn half a pair into another character.
static bool surrogates_pair_up(str text) {
    for (size_t at = 0; at < text.len;) {
        const char *escape = memchr(text.ptr + at, '\\', text.len - at);
        if (!escape)
            break;
        at = (size_t)(escape - text.ptr);
        int half = surrogate_at(text, at);
        if (half == 0xDC || (half == 0xD8 && surrogate_at(text, at + 6) != 0xDC))
            return false;
        at += half == 0xD8 ? 12 : 2;
    }
    return true;
}

static bool check_text(str text, struct error *error) {
    size_t valid = utf8_valid_prefix(text);
    if (valid < text.len)
        return error_set(error, "not valid UTF-8 at byte %zu", valid + 1);
    if (!surrogates_pair_up(text))
        return error_set(error, "a JSON string holds half a surrogate pair");
    return str_trim(text).len ? true : error_set(error, "not JSON: it is empty");
}

static void explain(yajl_handle parser, size_t at, struct error *error) {
    unsigned char *message = yajl_get_error(parser, false, NULL, 0);
    str kind, cause;
    str_cut(str_from((const char *)message), ':', &kind, &cause);
    error_format(error, "not JSON at byte %zu: %.*s", at, STR_ARG(str_trim(cause)));
    yajl_free_error(parser, message);
}

const struct json *json_parse(struct arena *arena, str text, struct error *error) {
    static const yajl_callbacks callbacks = {on_null,   on_boolean, NULL,     NULL,     on_number, on_string,
                                             on_object, on_key,     on_close, on_array, on_close};
    if (!check_text(text, error))
        return NULL;
    struct parser_space space;
    space.used = 0;
    struct builder builder; // `open` is left unset: it is large, and written before it is read
    builder.arena = arena;
    builder.error = error;
    builder.text = text;
    builder.key = (str){0};
    builder.root = NULL;
    builder.depth = builder.values = 0;

    yajl_alloc_funcs allocator = {space_alloc, space_resize, space_free, &space};
    yajl_handle parser = yajl_alloc(&callbacks, &allocator, &builder);
    yajl_config(parser, yajl_dont_validate_strings, 1);
    // yajl lets an unfinished token pass after the value, so the rest is checked here.
    yajl_config(parser, yajl_allow_trailing_garbage, 1);
    yajl_status status = yajl_parse(parser, (const unsigned char *)text.ptr, text.len);
    size_t consumed = yajl_get_bytes_consumed(parser);
    if (status == yajl_status_ok && (!builder.root || builder.depth))
        status = yajl_complete_parse(parser);
    bool parsed = status == yajl_status_ok;
    if (status == yajl_status_error)
        explain(parser, consumed, error);
    else if (parsed && str_trim(str_slice(text, consumed, text.len)).len)
        parsed = error_set(error, "not JSON at byte %zu: more follows the value", consumed + 1);
    yajl_free(parser);
    return parsed ? builder.root : NULL;
}

const struct json *json_find(const struct json *object, str key) {
    if (!json_is(object, JSON_OBJECT))
        return NULL;
    const struct json *member = object->first;
    while (member && !str_eq(member->key, key))
        member = member->next;
    return member;
}
