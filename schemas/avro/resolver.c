#include "schemas/avro/resolver.h"

#include "base/clock.h"
#include "schemas/avro/generic.h"

#include <assert.h>
#include <stdlib.h>

// avro-c keeps what a value has grown to, so the value is made anew after a record larger than this.
enum { KEPT_RECORD_BYTES = 4096 };

struct resolver {
    const struct shape *writer, *reader;
    avro_value_iface_t *class; // NULL when the two schemas agree
    avro_value_t value;
    avro_reader_t source;
};

// A decoded value and the writer's type for it. avro-c's getters cannot fail on it, since its class was made
// from that type.
struct datum {
    const struct shape *shape;
    avro_value_t value;
};

static bool rewrite(struct datum from, const struct shape *to, struct buf *out, struct error *error);

static bool is_text(const struct shape *shape) {
    return shape->kind == SHAPE_STRING || shape->kind == SHAPE_BYTES || shape->kind == SHAPE_ENUM;
}

static bool fits(const struct shape *from, const struct shape *to) {
    if (is_text(to))
        return is_text(from);
    if (to->kind == SHAPE_LONG)
        return from->kind == SHAPE_LONG || from->kind == SHAPE_INT || from->kind == SHAPE_STRING;
    return from->kind == to->kind && from->size == to->size;
}

static str text_of(struct datum datum) {
    const void *bytes = NULL;
    size_t len = 0;
    int64_t index = 0;
    if (datum.shape->kind == SHAPE_ENUM) {
        avro_value_get_long(&datum.value, &index);
        return datum.shape->parts[index].name;
    }
    if (datum.shape->kind == SHAPE_FIXED)
        avro_value_get_fixed(&datum.value, &bytes, &len);
    else
        avro_value_get_bytes(&datum.value, &bytes, &len);
    return (str){bytes, len};
}

static size_t find_part(const struct shape *shape, str name) {
    size_t index = 0;
    while (index < shape->part_count && !str_eq(shape->parts[index].name, name))
        index++;
    return index;
}

static struct datum child_of(struct datum parent, const struct shape *shape, size_t index) {
    struct datum child = {.shape = shape};
    avro_value_get_by_index(&parent.value, index, &child.value, NULL);
    return child;
}

// Each long of our schema is a time in milliseconds.
static bool rewrite_time(struct datum from, struct buf *out, struct error *error) {
    static const char *const units[] = {"", "timestamp-millis", "timestamp-micros", "timestamp-nanos"};
    static const int64_t per_ms[] = {1, 1, 1000, 1000000};
    int64_t time = 0;
    int unit = 0;
    if (from.shape->kind == SHAPE_STRING) {
        if (!clock_parse(text_of(from), &time))
            return error_set(error, "it is not RFC 3339 with an offset");
    } else {
        avro_value_get_long(&from.value, &time);
        unit = str_index(from.shape->logical, units, COUNT_OF(units));
        if (unit < 0)
            return error_set(error, "a %.*s is not a moment in time", STR_ARG(from.shape->logical));
    }
    buf_add_long(out, time / per_ms[unit]);
    return true;
}

static bool rewrite_symbol(str symbol, const struct shape *to, struct buf *out, struct error *error) {
    size_t index = find_part(to, symbol);
    if (index == to->part_count)
        return error_set(error, "\"%.*s\" is not a known symbol", STR_ARG(symbol));
    wire_put_index(out, (unsigned)index);
    return true;
}

// The defaults of our schema are null, as a union's first branch, or a string.
static bool put_default(const struct shape_part *field, struct buf *out, struct error *error) {
    if (!field->fallback)
        return error_set(error, "the writer's schema lacks it, and it has no default");
    assert(field->fallback->type == JSON_NULL || field->fallback->type == JSON_STRING);
    if (field->fallback->type == JSON_NULL)
        wire_put_present(out, false);
    else
        wire_put_string(out, field->fallback->text);
    return true;
}

static bool rewrite_record(struct datum from, const struct shape *to, struct buf *out, struct error *error) {
    for (const struct shape_part *field = to->parts; field < to->parts + to->part_count; field++) {
        size_t index = find_part(from.shape, field->name);
        if (!(index < from.shape->part_count
                  ? rewrite(child_of(from, from.shape->parts[index].shape, index), field->shape, out, error)
                  : put_default(field, out, error)))
            return error_wrap(error, "\"%.*s\"", STR_ARG(field->name));
    }
    return true;
}

static bool rewrite_array(struct datum from, const struct shape *to, struct buf *out, struct error *error) {
    size_t count = 0;
    avro_value_get_size(&from.value, &count);
    wire_start_array(out, count);
    for (size_t i = 0; i < count; i++)
        if (!rewrite(child_of(from, from.shape->parts->shape, i), to->parts->shape, out, error))
            return false;
    wire_end_array(out);
    return true;
}

static struct datum chosen_branch(struct datum datum) {
    while (datum.shape->kind == SHAPE_UNION) {
        int index = 0;
        avro_value_t branch = datum.value;
        avro_value_get_discriminant(&datum.value, &index);
        avro_value_get_current_branch(&datum.value, &branch);
        datum = (struct datum){datum.shape->parts[index].shape, branch};
    }
    return datum;
}

static bool rewrite(struct datum from, const struct shape *to, struct buf *out, struct error *error) {
    from = chosen_branch(from);
    if (to->kind == SHAPE_UNION) { // ours are all ["null", T]
        if (!wire_put_present(out, from.shape->kind != SHAPE_NULL))
            return true;
        to = to->parts[1].shape;
    }
    if (!fits(from.shape, to))
        return error_set(error, "the writer's %s cannot be read as %s", shape_kind_names[from.shape->kind],
                         shape_kind_names[to->kind]);
    int flag = 0;
    switch (to->kind) {
    case SHAPE_RECORD:
        return rewrite_record(from, to, out, error);
    case SHAPE_ARRAY:
        return rewrite_array(from, to, out, error);
    case SHAPE_ENUM:
        return rewrite_symbol(text_of(from), to, out, error);
    case SHAPE_LONG:
        return rewrite_time(from, out, error);
    case SHAPE_BOOLEAN:
        avro_value_get_boolean(&from.value, &flag);
        wire_put_bool(out, flag);
        return true;
    case SHAPE_FIXED:
        buf_add(out, text_of(from));
        return true;
    default:
        assert(to->kind == SHAPE_STRING);
        buf_add_sized(out, text_of(from));
        return true;
    }
}

struct resolver *resolver_new(const struct shape *writer, const struct shape *reader, struct error *error) {
    if (writer->kind != SHAPE_RECORD) {
        error_format(error, "the Avro schema is of type %s, not a record", shape_kind_names[writer->kind]);
        return NULL;
    }
    struct resolver *resolver = MEMORY_NEW(struct resolver);
    *resolver = (struct resolver){.writer = writer, .reader = reader};
    if (shape_same(writer, reader))
        return resolver;
    resolver->class = generic_class_new(writer);
    if (resolver->class) {
        resolver->source = avro_reader_memory(NULL, 0);
        return resolver;
    }
    error_format(error, "avro-c cannot use the Avro schema");
    free(resolver);
    return NULL;
}

static void drop_value(struct resolver *resolver) {
    if (resolver->value.iface)
        avro_value_decref(&resolver->value);
    resolver->value = (avro_value_t){0};
}

void resolver_free(struct resolver *resolver) {
    if (resolver && resolver->class) {
        drop_value(resolver);
        avro_value_iface_decref(resolver->class);
        avro_reader_free(resolver->source);
    }
    free(resolver);
}

bool resolver_rewrite(struct resolver *resolver, str body, struct buf *out, struct error *error) {
    if (!resolver->class) {
        buf_add(out, body);
        return true;
    }
    struct wire wire = wire_open(body);
    shape_check(resolver->writer, &wire);
    if (!wire_finish(&wire, true, error))
        return false;
    avro_reader_memory_set_source(resolver->source, body.ptr, (int64_t)body.len);
    // avro-c's own message is not used: all threads share its buffer.
    bool rewritten =
        (resolver->value.iface || avro_generic_value_new(resolver->class, &resolver->value) == 0) &&
                avro_value_read(resolver->source, &resolver->value) == 0
            ? rewrite((struct datum){resolver->writer, resolver->value}, resolver->reader, out, error)
            : error_set(error, "avro-c cannot decode the record");
    if (!rewritten || body.len + JSON_MAX_VALUES - wire.values_left > KEPT_RECORD_BYTES)
        drop_value(resolver);
    return rewritten;
}
