#include "schemas/container.h"

#include "schemas/avro/packing.h"
#include "schemas/avro/resolver.h"
#include "schemas/decision_avro.h"

#include <stdlib.h>

enum { MAX_HEADER_BYTES = 4 << 20, FIRST_PEEK_BYTES = 4096, TWO_LONGS_BYTES = 20 };

struct container {
    struct input *input;
    struct arena *arena;
    const struct shape *writer;
    struct resolver *resolver;
    struct frame frame;
    bool holds_decisions;
    enum packing packing;
    char sync[CONTAINER_SYNC_SIZE];
    struct buf block, record;
    str unread;           // of the block
    int64_t records_left; // in the block
};

// Returns the header's length, or 0 when `bytes` do not hold a whole one.
static size_t parse_header(struct container *container, str bytes, str *schema, str *codec) {
    struct wire wire = wire_open(bytes);
    wire_fixed(&wire, NULL, CONTAINER_MAGIC.len);
    for (int64_t left = 0; wire_next_item(&wire, &left);) {
        str key = wire_bytes(&wire);
        str value = wire_bytes(&wire);
        if (str_is(key, "avro.schema"))
            *schema = value;
        else if (str_is(key, "avro.codec"))
            *codec = value;
    }
    wire_fixed(&wire, container->sync, CONTAINER_SYNC_SIZE);
    return wire.fault ? 0 : bytes.len - wire.cursor.rest.len;
}

static bool has_field(const struct shape *shape, const char *name) {
    for (size_t i = 0; shape->kind == SHAPE_RECORD && i < shape->part_count; i++)
        if (str_is(shape->parts[i].name, name))
            return true;
    return false;
}

static bool adopt_schema(struct container *container, str text, struct error *error) {
    container->writer = shape_parse(container->arena, arena_copy(container->arena, text), error);
    if (!container->writer)
        return false;
    container->holds_decisions =
        has_field(container->writer, "action_id") && has_field(container->writer, "receipt");
    const struct shape *ours = shape_parse_own(
        container->arena, container->holds_decisions ? embedded_decision_avsc : embedded_action_avsc);
    if (container->holds_decisions && !shape_same(container->writer, ours))
        return error_set(error, "its schema is not decision.avsc, so no signature covers what it says");
    container->frame = (struct frame){FRAME_SINGLE_OBJECT, shape_fingerprint(ours)};
    container->resolver = resolver_new(container->writer, ours, error);
    return container->resolver != NULL;
}

static bool read_header(struct container *container, struct error *error) {
    str bytes, schema = {0}, codec = STR("null");
    size_t len = 0;
    for (size_t wanted = FIRST_PEEK_BYTES; !len; wanted *= 2) {
        if (!input_peek(container->input, wanted, &bytes, error))
            return false;
        if (!container_starts(bytes))
            return error_set(error, "it is not an Avro container file");
        len = parse_header(container, bytes, &schema, &codec);
        if (!len && (bytes.len < wanted || wanted >= MAX_HEADER_BYTES))
            return error_set(error, "its Avro header is damaged or cut short");
    }
    int packing = str_index(codec, packing_names, COUNT_OF(packing_names));
    if (packing < 0)
        return error_set(error, "its Avro codec is \"%.*s\"; save it with null, deflate or snappy",
                         STR_ARG(codec));
    container->packing = (enum packing)packing;
    bool adopted = adopt_schema(container, schema, error);
    input_skip(container->input, len);
    return adopted;
}

struct container *container_open(struct input *input, struct error *error) {
    struct container *container = MEMORY_NEW(struct container);
    container->input = input;
    container->arena = arena_new();
    if (read_header(container, error))
        return container;
    error_prepend(error, "%s", input_name(input));
    container_close(container);
    return NULL;
}

void container_close(struct container *container) {
    if (!container)
        return;
    resolver_free(container->resolver);
    arena_free(container->arena);
    buf_free(&container->block);
    buf_free(&container->record);
    free(container);
}

bool container_holds_decisions(const struct container *container) {
    return container->holds_decisions;
}

// `start` is what lies ahead in the file, and is not empty.
static bool read_block(struct container *container, str start, struct error *error) {
    struct cursor cursor = {start};
    int64_t count, size;
    if (!cursor_long(&cursor, &count) || !cursor_long(&cursor, &size) || count < 0 || size < 0)
        return error_set(error, "an Avro block is damaged or cut short");
    if (size > CONTAINER_MAX_BLOCK_BYTES)
        return error_set(error, "an Avro block is over the limit of %d MiB", CONTAINER_MAX_BLOCK_BYTES >> 20);
    size_t from = start.len - cursor.rest.len, to = from + (size_t)size, end = to + CONTAINER_SYNC_SIZE;
    str bytes;
    if (!input_peek(container->input, end, &bytes, error))
        return false;
    if (bytes.len < end)
        return error_set(error, "the file ends inside an Avro block");
    if (!str_eq(str_slice(bytes, to, end), (str){container->sync, CONTAINER_SYNC_SIZE}))
        return error_set(error, "an Avro block does not end with the file's sync marker");
    if (!packing_undo(container->packing, str_slice(bytes, from, to), CONTAINER_MAX_BLOCK_BYTES,
                      &container->block, error))
        return false;
    input_skip(container->input, end);
    container->unread = buf_str(&container->block);
    container->records_left = count;
    return true;
}

// `body` is empty at the end of the file.
static bool next_body(struct container *container, str *body, struct error *error) {
    *body = (str){0};
    while (!container->records_left) {
        str start;
        if (container->unread.len)
            return error_set(error, "an Avro block holds more than its count of records");
        if (!input_peek(container->input, TWO_LONGS_BYTES, &start, error))
            return false;
        if (!start.len)
            return true;
        if (!read_block(container, start, error))
            return false;
    }
    struct wire wire = wire_open(container->unread);
    shape_check(container->writer, &wire);
    if (!wire_finish(&wire, false, error))
        return false;
    *body = str_slice(container->unread, 0, container->unread.len - wire.cursor.rest.len);
    container->unread = wire.cursor.rest;
    container->records_left--;
    return body->len || error_set(error, "its Avro records are empty");
}

enum container_read container_next(struct container *container, str *record, struct error *error) {
    str body;
    if (!next_body(container, &body, error)) {
        error_prepend(error, "%s", input_name(container->input));
        return CONTAINER_FAILED;
    }
    if (!body.len)
        return CONTAINER_END;
    container->record.len = 0;
    frame_write(&container->record, container->frame);
    bool resolved = resolver_rewrite(container->resolver, body, &container->record, error);
    *record = buf_str(&container->record);
    return resolved ? CONTAINER_RECORD : CONTAINER_BAD_RECORD;
}
