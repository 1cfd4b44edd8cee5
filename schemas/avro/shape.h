// An Avro schema as a tree. avro-c's own tree drops defaults and logical types, and has no fingerprint.
#pragma once

#include "base/json.h"
#include "schemas/avro/wire.h"

enum { SHAPE_MAX_DEPTH = 32, SHAPE_MAX_WEIGHT = 10000 };

enum shape_kind {
    SHAPE_NULL,
    SHAPE_BOOLEAN,
    SHAPE_INT,
    SHAPE_LONG,
    SHAPE_FLOAT,
    SHAPE_DOUBLE,
    SHAPE_BYTES,
    SHAPE_STRING,
    SHAPE_FIXED,
    SHAPE_ENUM,
    SHAPE_RECORD,
    SHAPE_ARRAY,
    SHAPE_MAP,
    SHAPE_UNION,
};

extern const char *const shape_kind_names[SHAPE_UNION + 1];

// A record's field, a union's branch, an enum's symbol, or the one item type of an array or a map.
struct shape_part {
    str name;                    // of a field or a symbol
    const struct shape *shape;   // NULL for a symbol
    const struct json *fallback; // a field's default, or NULL
};

struct shape {
    enum shape_kind kind;
    str name;    // the full name of a fixed, an enum or a record
    str logical; // its logicalType, or empty
    size_t size; // of a fixed
    struct shape_part *parts;
    size_t part_count;
    size_t depth, weight; // its levels, and its nodes, with every name expanded
};

// `text` is untrusted, and must outlive the tree. A schema that holds itself is refused.
MUST_USE const struct shape *shape_parse(struct arena *arena, str text, struct error *error);

// One of our own schemas, which are known to be sound.
const struct shape *shape_parse_own(struct arena *arena, str text);

// The CRC-64-AVRO of the schema's Parsing Canonical Form.
uint64_t shape_fingerprint(const struct shape *shape);

// What Apache's Python library gives instead: it writes a primitive with a logical type as {"type":"long"},
// and defines a fixed again at each use.
uint64_t shape_python_fingerprint(const struct shape *shape);

// Whether data written with one means the same when read with the other, logical types included.
bool shape_same(const struct shape *a, const struct shape *b);

// Walks over one value, checking every length, index and count. Only what passes may be given to avro-c.
void shape_check(const struct shape *shape, struct wire *wire);
