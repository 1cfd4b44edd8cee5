#include "schemas/avro/shape.h"

#include "base/json_write.h"
#include "base/map.h"

struct form {
    struct map *defined; // the names written so far
    bool as_python;
};

static void write_canonical(struct buf *out, const struct shape *shape, const struct form *form);

static void write_parts(struct buf *out, const struct shape *shape, const struct form *form) {
    buf_add_char(out, '[');
    for (const struct shape_part *part = shape->parts; part && part < shape->parts + shape->part_count;
         part++) {
        json_write_comma(out);
        if (shape->kind == SHAPE_ENUM) {
            json_write_string(out, part->name);
        } else if (shape->kind == SHAPE_UNION) {
            write_canonical(out, part->shape, form);
        } else {
            buf_add_char(out, '{');
            json_member_string(out, "name", part->name);
            json_write_key(out, "type");
            write_canonical(out, part->shape, form);
            buf_add_char(out, '}');
        }
    }
    buf_add_char(out, ']');
}

static void write_definition(struct buf *out, const struct shape *shape, const struct form *form) {
    buf_add_char(out, '{');
    if (shape->name.len) {
        map_put(form->defined, shape->name, out);
        json_member_string(out, "name", shape->name);
    }
    json_member_string(out, "type", str_from(shape_kind_names[shape->kind]));
    if (shape->kind == SHAPE_FIXED) {
        json_member_int(out, "size", (int64_t)shape->size);
    } else if (shape->name.len) {
        json_write_key(out, shape->kind == SHAPE_ENUM ? "symbols" : "fields");
        write_parts(out, shape, form);
    } else if (shape->kind > SHAPE_STRING) {
        json_write_key(out, shape->kind == SHAPE_MAP ? "values" : "items");
        write_canonical(out, shape->parts->shape, form);
    }
    buf_add_char(out, '}');
}

static void write_canonical(struct buf *out, const struct shape *shape, const struct form *form) {
    if (shape->kind <= SHAPE_STRING && !(form->as_python && shape->logical.len))
        json_write_string(out, str_from(shape_kind_names[shape->kind]));
    else if (shape->kind == SHAPE_UNION)
        write_parts(out, shape, form);
    else if (shape->name.len && map_get(form->defined, shape->name) &&
             !(form->as_python && shape->kind == SHAPE_FIXED))
        json_write_string(out, shape->name);
    else
        write_definition(out, shape, form);
}

static uint64_t fingerprint(const struct shape *shape, bool as_python) {
    const uint64_t polynomial = UINT64_C(0xC15D213AA4D7A795);
    struct buf text = {0};
    const struct form form = {map_new(), as_python};
    write_canonical(&text, shape, &form);
    uint64_t print = polynomial;
    for (size_t i = 0; i < text.len; i++) {
        print ^= (uint8_t)text.data[i];
        for (int bit = 0; bit < 8; bit++)
            print = (print >> 1) ^ (polynomial & -(print & 1));
    }
    map_free(form.defined);
    buf_free(&text);
    return print;
}

uint64_t shape_fingerprint(const struct shape *shape) {
    return fingerprint(shape, false);
}

uint64_t shape_python_fingerprint(const struct shape *shape) {
    return fingerprint(shape, true);
}

bool shape_same(const struct shape *a, const struct shape *b) {
    if (a->kind != b->kind || a->size != b->size || a->part_count != b->part_count ||
        (a->logical.len && b->logical.len && !str_eq(a->logical, b->logical)))
        return false;
    for (size_t i = 0; i < a->part_count; i++)
        if (!str_eq(a->parts[i].name, b->parts[i].name) ||
            (a->parts[i].shape && !shape_same(a->parts[i].shape, b->parts[i].shape)))
            return false;
    return true;
}

static void check_items(const struct shape *shape, struct wire *wire) {
    const struct shape *item = shape->parts->shape;
    for (int64_t left = 0; wire_next_item(wire, &left);) {
        wire_spend(wire, item->weight - 1);
        if (shape->kind == SHAPE_MAP)
            wire_bytes(wire);
        shape_check(item, wire);
    }
}

// UTF-8 is left to the reader of each field, so that a bad string spoils one record and not a whole file.
void shape_check(const struct shape *shape, struct wire *wire) {
    switch (shape->kind) {
    case SHAPE_NULL:
        break;
    case SHAPE_BOOLEAN:
        wire_bool(wire);
        break;
    case SHAPE_INT:
        wire_int(wire);
        break;
    case SHAPE_LONG:
        wire_long(wire);
        break;
    case SHAPE_FLOAT:
    case SHAPE_DOUBLE:
        wire_fixed(wire, NULL, shape->kind == SHAPE_FLOAT ? 4 : 8);
        break;
    case SHAPE_BYTES:
    case SHAPE_STRING:
        wire_bytes(wire);
        break;
    case SHAPE_FIXED:
        wire_fixed(wire, NULL, shape->size);
        break;
    case SHAPE_ENUM:
        wire_index(wire, shape->part_count);
        break;
    case SHAPE_RECORD:
        for (size_t i = 0; i < shape->part_count; i++)
            shape_check(shape->parts[i].shape, wire);
        break;
    case SHAPE_ARRAY:
    case SHAPE_MAP:
        check_items(shape, wire);
        break;
    case SHAPE_UNION:
        shape_check(shape->parts[wire_index(wire, shape->part_count)].shape, wire);
        break;
    }
}
