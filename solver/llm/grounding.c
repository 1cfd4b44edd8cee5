#include "solver/llm/grounding.h"

#include "solver/value/ascii.h"

struct search {
    const struct text_reader *reader;
    struct arena *arena;
    const struct variable *variable;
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

// The reader that did not know the name still knows a sender, a denial or a second recipient. It is shown
// the text with an address of a kind that it knows in the name's place.
static bool has_the_right_role(const struct search *search, str text, size_t from, size_t to) {
    enum reader reader = search->source->reader;
    if (reader != READER_ADDRESS && reader != READER_EMAIL)
        return true;
    str stand_in = reader == READER_ADDRESS ? STR("0x00000000") : STR("name@example.invalid");
    str shown =
        ARENA_CONCAT(search->arena, str_slice(text, 0, from), stand_in, str_slice(text, to, text.len));
    struct finding finding = text_find(text_parse(search->reader, search->arena, shown), search->arena,
                                       search->variable, search->source);
    return finding.state == FINDING_PLAIN && str_eq(finding.values.items[0], stand_in);
}

static bool has_name(const struct search *search, str text) {
    size_t len = search->answer.len;
    for (size_t at = 0; at + len <= text.len; at++) {
        str part = str_slice(text, at, at + len);
        if (!str_eq_nocase(part, search->answer) || !stands_alone(text, at, at + len))
            continue;
        struct value found = value_read(search->arena, search->variable->type, part);
        if (found.state == VALUE_KNOWN && value_equal(search->variable->type, &found, &search->value))
            return has_the_right_role(search, text, at, at + len);
    }
    return false;
}

static bool is_in_text(const struct search *search, str text) {
    if (!value_type_is_number(search->variable->type))
        return has_name(search, text);
    return text_states_number(text_parse(search->reader, search->arena, text), search->arena,
                              search->source->units, search->value.number);
}

static bool is_in_json(const struct search *search, const struct json *json) {
    decimal number;
    if (json_is(json, JSON_NUMBER) && value_type_is_number(search->variable->type))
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
        reader, arena, variable, source, str_trim(answer), value_read(arena, variable->type, answer)};
    // The amount reader has been through every figure of the text, and found none that is this variable's.
    bool text_is_spent = source->reader == READER_AMOUNT;
    return (!text_is_spent && is_in_text(&search, action->text)) || is_in_json(&search, action->args);
}
