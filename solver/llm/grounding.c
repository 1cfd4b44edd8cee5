#include "solver/llm/grounding.h"

#include "solver/value/ascii.h"

struct search {
    const struct text_reader *reader;
    struct arena *arena;
    enum value_type type;
    const struct source *source;
    str answer;
    struct value value;
};

static bool is_blank(char byte) {
    return (uint8_t)byte <= ' ';
}

static bool is_opening(char byte) {
    return ascii_is_one_of(byte, "([<\"'`*");
}

static bool is_closing(char byte) {
    return ascii_is_one_of(byte, ")]>\"'`*.,;:!?");
}

// "acme" is not found in "acme-ops", nor "example.com" in "example.com@other.example".
static bool stands_alone(str text, size_t from, size_t to) {
    while (from && is_opening(text.ptr[from - 1]))
        from--;
    to += ascii_span(text, to, is_closing);
    return (from == 0 || is_blank(text.ptr[from - 1])) && (to == text.len || is_blank(text.ptr[to]));
}

static bool has_name(const struct search *search, str text) {
    size_t len = search->answer.len;
    for (size_t at = 0; at + len <= text.len; at++) {
        str part = str_slice(text, at, at + len);
        if (!str_eq_nocase(part, search->answer) || !stands_alone(text, at, at + len))
            continue;
        struct value found = value_read(search->arena, search->type, part);
        if (found.state == VALUE_KNOWN && value_equal(search->type, &found, &search->value))
            return true;
    }
    return false;
}

static bool is_in_text(const struct search *search, str text) {
    if (!value_type_is_number(search->type))
        return has_name(search, text);
    return text_states_number(text_parse(search->reader, search->arena, text), search->arena,
                              search->source->units, search->value.number);
}

static bool is_in_json(const struct search *search, const struct json *json) {
    decimal number;
    if (json_is(json, JSON_NUMBER) && value_type_is_number(search->type))
        return decimal_parse(json->text, &number) && decimal_compare(number, search->value.number) == 0;
    if (json_is(json, JSON_STRING) || json_is(json, JSON_NUMBER))
        return is_in_text(search, json->text);
    for (const struct json *item = json_first(json); item; item = item->next)
        if (is_in_json(search, item))
            return true;
    return false;
}

bool grounding_holds(const struct text_reader *reader, struct arena *arena, const struct action *action,
                     const struct variable *variable, const struct source *source, str answer) {
    if (variable->type == TYPE_BOOL || variable->type == TYPE_ENUM || variable->type == TYPE_STRING)
        return true;
    struct search search = {
        reader, arena, variable->type, source, str_trim(answer), value_read(arena, variable->type, answer)};
    // The amount reader has been through every figure of the text, and found none that is this variable's.
    bool text_is_spent = source->reader == READER_AMOUNT;
    return (!text_is_spent && is_in_text(&search, action->text)) || is_in_json(&search, action->args);
}
