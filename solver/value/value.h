// A variable's value, in the one form in which it is compared.
#pragma once

#include "base/decimal.h"
#include "schemas/decision.h"

enum value_type {
    TYPE_BOOL,
    TYPE_INTEGER,
    TYPE_DECIMAL,
    TYPE_STRING,
    TYPE_ENUM,
    TYPE_ACCOUNT,
    TYPE_EMAIL,
    TYPE_URL,
    TYPE_PATH,
};

enum value_state {
    VALUE_MISSING,    // unknown: not given. It may be any value that its enum and `assume` permit
    VALUE_UNREADABLE, // unknown: given and not understood. It may be any value at all
    VALUE_ABSENT,     // known: an optional variable that was not given
    VALUE_KNOWN,
};

struct value {
    enum value_state state;
    enum fact_source source;
    bool flag;      // TYPE_BOOL
    bool raw_ip;    // TYPE_URL and TYPE_EMAIL: the host is an IP address
    decimal number; // TYPE_INTEGER and TYPE_DECIMAL
    str text;       // every other type, normalised
    str host;       // TYPE_URL and TYPE_EMAIL, normalised
    // A known list holds only these. Each element has a state of its own.
    struct value *items;
    size_t item_count;
};

static inline bool value_type_is_number(enum value_type type) {
    return type == TYPE_INTEGER || type == TYPE_DECIMAL;
}

static inline bool value_is_unknown(const struct value *value) {
    return value->state == VALUE_MISSING || value->state == VALUE_UNREADABLE;
}

// Reads `text` as `type`, giving VALUE_KNOWN or VALUE_UNREADABLE. An enum is read as a string, since its
// list belongs to the variable. Arguments, registry entries and a rule's literals all pass through here.
struct value value_read(struct arena *arena, enum value_type type, str text);

// A known value that is no list, as a decision shows it.
str value_text(struct arena *arena, enum value_type type, const struct value *value);

// Whether two known values that are no lists are the same.
bool value_equal(enum value_type type, const struct value *a, const struct value *b);

// Whether the normalised `path` is `folder` or lies below it.
bool value_path_is_under(str path, str folder);
