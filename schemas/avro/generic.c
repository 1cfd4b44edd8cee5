#include "schemas/avro/generic.h"

#include <stdio.h>

static avro_schema_t schema_of(const struct shape *shape);

// Takes over `field`.
static void append_field(avro_schema_t record, size_t index, avro_schema_t field) {
    char name[32];
    snprintf(name, sizeof name, "f%zu", index);
    avro_schema_record_field_append(record, name, field);
    avro_schema_decref(field);
}

static avro_schema_t record_of(const struct shape *shape) {
    avro_schema_t record = avro_schema_record("record", NULL);
    size_t count = 0;
    if (shape->kind == SHAPE_MAP)
        append_field(record, count++, avro_schema_bytes());
    for (size_t i = 0; i < shape->part_count; i++)
        append_field(record, count++, schema_of(shape->parts[i].shape));
    return record;
}

static avro_schema_t array_of(const struct shape *shape) {
    avro_schema_t item = shape->kind == SHAPE_MAP ? record_of(shape) : schema_of(shape->parts->shape);
    avro_schema_t array = avro_schema_array(item);
    avro_schema_decref(item);
    return array;
}

static avro_schema_t union_of(const struct shape *shape) {
    avro_schema_t choice = avro_schema_union();
    for (size_t i = 0; i < shape->part_count; i++) {
        avro_schema_t branch = schema_of(shape->parts[i].shape);
        avro_schema_union_append(choice, branch);
        avro_schema_decref(branch);
    }
    return choice;
}

static avro_schema_t schema_of(const struct shape *shape) {
    switch (shape->kind) {
    case SHAPE_NULL:
        break;
    case SHAPE_BOOLEAN:
        return avro_schema_boolean();
    case SHAPE_INT:
    case SHAPE_ENUM:
    case SHAPE_LONG:
        return avro_schema_long();
    case SHAPE_FLOAT:
        return avro_schema_float();
    case SHAPE_DOUBLE:
        return avro_schema_double();
    case SHAPE_BYTES:
    case SHAPE_STRING:
        return avro_schema_bytes();
    case SHAPE_FIXED:
        return shape->size ? avro_schema_fixed("fixed", (int64_t)shape->size) : avro_schema_null();
    case SHAPE_RECORD:
        return shape->part_count ? record_of(shape) : avro_schema_null();
    case SHAPE_ARRAY:
    case SHAPE_MAP:
        return array_of(shape);
    case SHAPE_UNION:
        return union_of(shape);
    }
    return avro_schema_null();
}

avro_value_iface_t *generic_class_new(const struct shape *shape) {
    avro_schema_t schema = schema_of(shape);
    avro_value_iface_t *class = avro_generic_class_from_schema(schema);
    avro_schema_decref(schema);
    return class;
}
