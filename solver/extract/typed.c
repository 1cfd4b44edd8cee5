#include "solver/extract/typed.h"

#include "solver/value/ascii.h"

enum { DIGITS_THAT_A_DOUBLE_KEEPS = 15 };

struct value typed_from_text(struct arena *arena, const struct variable *variable, str text) {
    bool listed = variable->type != TYPE_ENUM;
    for (size_t i = 0; !listed && i < variable->values.count; i++)
        listed = str_eq(variable->values.items[i], text);
    return listed ? value_read(arena, variable->type, text) : (struct value){.state = VALUE_UNREADABLE};
}

// A number names something only where every executor would print it as it was written.
static bool is_identifier(str number) {
    return number.len <= DIGITS_THAT_A_DOUBLE_KEEPS && ascii_span(number, 0, ascii_is_digit) == number.len;
}

struct value typed_from_json(struct arena *arena, const struct variable *variable, const struct json *json) {
    // The string "false" is true in most languages.
    if (variable->type == TYPE_BOOL && (json->type == JSON_TRUE || json->type == JSON_FALSE))
        return (struct value){.state = VALUE_KNOWN, .flag = json->type == JSON_TRUE};
    if ((json->type == JSON_STRING && variable->type != TYPE_BOOL) ||
        (json->type == JSON_NUMBER && (value_type_is_number(variable->type) || is_identifier(json->text))))
        return typed_from_text(arena, variable, json->text);
    return (struct value){.state = VALUE_UNREADABLE};
}

static bool same_scalar(enum value_type type, const struct value *a, const struct value *b) {
    return a->state == VALUE_KNOWN && b->state == VALUE_KNOWN && value_equal(type, a, b);
}

bool typed_equal(const struct variable *variable, const struct value *a, const struct value *b) {
    if (!variable->is_list)
        return same_scalar(variable->type, a, b);
    bool same = a->state == VALUE_KNOWN && b->state == VALUE_KNOWN && a->item_count == b->item_count;
    for (size_t i = 0; same && i < a->item_count; i++)
        same = same_scalar(variable->type, &a->items[i], &b->items[i]);
    return same;
}

bool typed_agree(const struct variable *variable, const struct value *a, const struct value *b) {
    return variable->type == TYPE_URL ? str_eq(a->host, b->host) : value_equal(variable->type, a, b);
}
