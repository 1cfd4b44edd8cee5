#include "solver/verifier/symbols.h"

#include "base/utf8.h"

#include <utf8proc.h>

// Leaving out a constant or an assertion only admits more completions, so these limits never allow.
enum { MAX_QUOTED_BYTES = 1024, HIGHEST_CODE_POINT = 0x2FFFF, MAX_TEST_ASSERTIONS = 10000 };

struct noted_test {
    const struct expr *test;
    str name;
};

struct noted_text {
    enum value_type type;
    str text;
};

void symbols_free(struct symbols *symbols) {
    buf_free(&symbols->declarations);
    map_free(symbols->names);
}

static const struct variable *variable_at(const struct symbols *symbols, size_t index) {
    return &symbols->scene->policy->variables[index];
}

static const char *sort_of(enum value_type type) {
    return type == TYPE_BOOL      ? "Bool"
           : type == TYPE_INTEGER ? "Int"
           : type == TYPE_DECIMAL ? "Real"
                                  : "String";
}

static void **slot_of(struct symbols *symbols, str key) {
    if (!symbols->names)
        symbols->names = map_new();
    return map_slot(symbols->names, key);
}

// Returns whether the name is new.
static bool declare(struct symbols *symbols, str name, const char *argument, const char *sort) {
    void **slot = slot_of(symbols, name);
    symbols->uses++;
    if (*slot)
        return false;
    *slot = symbols;
    buf_printf(&symbols->declarations, "(declare-fun %s (%s) %s)\n", name.ptr, argument, sort);
    return true;
}

static const char *apart(const struct symbols *symbols, enum value_state state) {
    return symbols->assuming && state == VALUE_UNREADABLE ? "_assumed" : "";
}

static void bind_to_values(struct symbols *symbols, size_t variable, str name) {
    struct str_list values = variable_at(symbols, variable)->values;
    struct buf *out = &symbols->declarations;
    for (size_t i = 0; i < values.count; i++)
        if (!symbols_can_quote(values.items[i]))
            return;
    buf_add(out, STR("(assert (or false false"));
    for (size_t i = 0; i < values.count; i++) {
        buf_printf(out, " (= %s ", name.ptr);
        symbols_quote(out, values.items[i]);
        buf_add_char(out, ')');
        symbols_note_text(symbols, variable, values.items[i]);
    }
    buf_add(out, STR("))\n"));
}

str symbol_value(struct symbols *symbols, size_t variable, size_t element, enum value_state state) {
    enum value_type type = variable_at(symbols, variable)->type;
    str name = arena_printf(symbols->arena, "v%zu_%zu%s", variable, element, apart(symbols, state));
    if (declare(symbols, name, "", sort_of(type)) && type == TYPE_ENUM && state == VALUE_MISSING)
        bind_to_values(symbols, variable, name);
    return name;
}

// cvc5 cannot build an example with a very long string. So past the longest constant, the length goes on
// growing and the string need not.
str symbol_length(struct symbols *symbols, str text) {
    str name = ARENA_CONCAT(symbols->arena, text, STR("_length"));
    if (declare(symbols, name, "", "Int"))
        buf_printf(&symbols->declarations,
                   "(assert (ite (> %s %d) (> (str.len %s) %d) (= (str.len %s) %s)))\n", name.ptr,
                   MAX_QUOTED_BYTES, text.ptr, MAX_QUOTED_BYTES, text.ptr, name.ptr);
    return name;
}

static str symbol_flag(struct symbols *symbols, const char *meaning, size_t variable) {
    enum value_state state = symbols->scene->facts->values[variable].state;
    str name = arena_printf(symbols->arena, "%s%zu%s", meaning, variable, apart(symbols, state));
    declare(symbols, name, "", "Bool");
    return name;
}

str symbol_given(struct symbols *symbols, size_t variable) {
    return symbol_flag(symbols, "given", variable);
}

str symbol_empty(struct symbols *symbols, size_t variable) {
    return symbol_flag(symbols, "empty", variable);
}

str symbol_member(struct symbols *symbols, size_t list, size_t sought) {
    const char *sort = sort_of(variable_at(symbols, sought)->type);
    enum value_state state = symbols->scene->facts->values[list].state;
    str name = arena_printf(symbols->arena, "member%zu_%s%s", list, sort, apart(symbols, state));
    declare(symbols, name, sort, "Bool");
    return name;
}

str symbol_test(struct symbols *symbols, const struct expr *test) {
    enum value_type type = variable_at(symbols, test->operands[0]->variable)->type;
    size_t registry = test->op == EXPR_IN_REGISTRY ? test->registry : 0;
    str kind = arena_printf(symbols->arena, "%d %d %zu ", test->op, type, registry);
    void **slot =
        slot_of(symbols, test->op == EXPR_MATCHES ? ARENA_CONCAT(symbols->arena, kind, test->text) : kind);
    if (!*slot) {
        str name = arena_printf(symbols->arena, "test%zu", symbols->test_count);
        *slot = (void *)name.ptr;
        *ARENA_PUSH(symbols->arena, symbols->tests, symbols->test_count) = (struct noted_test){test, name};
    }
    str name = str_from(*slot);
    declare(symbols, name, sort_of(type), "Bool");
    return name;
}

str symbol_free_choice(struct symbols *symbols) {
    str name = arena_printf(symbols->arena, "choice%zu", symbols->uses);
    declare(symbols, name, "", "Bool");
    return name;
}

// Takes the first code point off valid UTF-8.
static int32_t take_code_point(str *text) {
    int32_t point;
    utf8proc_ssize_t len = utf8proc_iterate((const uint8_t *)text->ptr, (utf8proc_ssize_t)text->len, &point);
    *text = str_slice(*text, (size_t)len, text->len);
    return point;
}

bool symbols_can_quote(str text) {
    if (text.len > MAX_QUOTED_BYTES || !utf8_valid(text))
        return false;
    while (text.len)
        if (take_code_point(&text) > HIGHEST_CODE_POINT)
            return false;
    return true;
}

void symbols_quote(struct buf *out, str text) {
    buf_add_char(out, '"');
    while (text.len) {
        int32_t point = take_code_point(&text);
        if (point >= ' ' && point <= '~' && !strchr("\"\\()", point))
            buf_add_char(out, (char)point);
        else
            buf_printf(out, "\\u{%x}", (unsigned)point);
    }
    buf_add_char(out, '"');
}

void symbols_note_text(struct symbols *symbols, size_t variable, str text) {
    *ARENA_PUSH(symbols->arena, symbols->texts, symbols->text_count) =
        (struct noted_text){variable_at(symbols, variable)->type, text};
}

static void assert_test(struct symbols *symbols, const struct noted_test *test,
                        const struct noted_text *text) {
    if (text->type != variable_at(symbols, test->test->operands[0]->variable)->type)
        return;
    struct value value = value_read(symbols->arena, text->type, text->text);
    if (value.state != VALUE_KNOWN || !str_eq(value.text, text->text))
        return;
    enum truth truth = scene_test(symbols->scene->policy, test->test, &value);
    if (truth == TRUTH_OPEN)
        return;
    buf_printf(&symbols->declarations, "(assert (= %s (%s ", truth == TRUTH_TRUE ? "true" : "false",
               test->name.ptr);
    symbols_quote(&symbols->declarations, text->text);
    buf_add(&symbols->declarations, STR(")))\n"));
}

void symbols_finish(struct symbols *symbols) {
    size_t left = MAX_TEST_ASSERTIONS;
    // A length of zero names a text too, although no rule quotes it.
    for (size_t i = 0; i < symbols->test_count; i++)
        assert_test(symbols, &symbols->tests[i], &(struct noted_text){TYPE_STRING, STR("")});
    for (size_t i = 0; i < symbols->test_count; i++)
        for (size_t j = 0; j < symbols->text_count && left; j++, left--)
            assert_test(symbols, &symbols->tests[i], &symbols->texts[j]);
}
