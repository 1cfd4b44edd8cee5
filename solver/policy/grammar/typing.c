#include "solver/policy/grammar/typing.h"

#include "base/suggest.h"
#include "solver/policy/grammar/url_literal.h"
#include "solver/value/ascii.h"

static const char *describe(const struct parser *parser, const struct expr *expr) {
    const struct variable *variable = parser_variable(parser, expr);
    if (!variable)
        return expr->sort == SORT_TEXT ? "quoted text" : expr->sort == SORT_BOOL ? "a condition" : "a number";
    return arena_printf(parser->scratch, "the %s variable \"%.*s\"", value_type_names[variable->type],
                        STR_ARG(variable->name))
        .ptr;
}

static bool fits(struct parser *parser, size_t at, bool holds, const char *needed, const struct expr *found) {
    if (!holds)
        parser_refuse(parser, at, "this needs %s, not %s", needed, describe(parser, found));
    return holds;
}

static bool are_numbers(struct parser *parser, size_t at, const struct expr *a, const struct expr *b) {
    return fits(parser, at, tree_is_number(a), "a number", a) &&
           fits(parser, at, tree_is_number(b), "a number", b);
}

static bool fold(enum expr_op op, decimal a, decimal b, decimal *result) {
    return op == EXPR_ADD        ? decimal_add(a, b, result)
           : op == EXPR_SUBTRACT ? decimal_subtract(a, b, result)
                                 : op == EXPR_MULTIPLY && decimal_multiply(a, b, result);
}

const struct expr *typing_arithmetic(struct parser *parser, size_t at, enum expr_op op, const struct expr *a,
                                     const struct expr *b) {
    bool whole = op == EXPR_INT_DIVIDE || op == EXPR_MODULO;
    if (!are_numbers(parser, at, a, b) ||
        (whole && !fits(parser, at, a->sort == SORT_INTEGER && b->sort == SORT_INTEGER, "whole numbers",
                        a->sort == SORT_INTEGER ? b : a)))
        return NULL;
    if ((whole || op == EXPR_DIVIDE) && b->op == EXPR_NUMBER && !decimal_sign(b->number)) {
        parser_refuse(parser, at, "a divisor must not be zero");
        return NULL;
    }
    decimal result;
    if (a->op == EXPR_NUMBER && b->op == EXPR_NUMBER && fold(op, a->number, b->number, &result))
        return tree_number(parser->arena, result);
    return tree_apply(parser->arena, op, a, b);
}

static bool is_enum_value(struct parser *parser, size_t at, const struct variable *variable, str text) {
    struct suggestion suggestion = {.typed = text};
    for (size_t i = 0; i < variable->values.count; i++) {
        if (str_eq(variable->values.items[i], text))
            return true;
        suggestion_consider(&suggestion, variable->values.items[i]);
    }
    parser_refuse(parser, at, "\"%.*s\" is not one of the values of \"%.*s\"%s", STR_ARG(text),
                  STR_ARG(variable->name), suggestion_text(&suggestion, parser->scratch, ""));
    return false;
}

// Quoted text in the form in which the variable's values are compared.
static const struct expr *normalised(struct parser *parser, size_t at, const struct variable *variable,
                                     str text) {
    if (variable->type == TYPE_ENUM && !is_enum_value(parser, at, variable, text))
        return NULL;
    struct value value = value_read(parser->scratch, variable->type, text);
    if (variable->type == TYPE_URL && !str_contains(text, STR("://")))
        parser_refuse(parser, at,
                      "\"%.*s\" would be compared with the whole URL; add its scheme, or test the "
                      "host with \"is in the REGISTRY\"",
                      STR_ARG(text));
    if (value.state != VALUE_KNOWN)
        parser_refuse(parser, at, "\"%.*s\" is no valid %s%s", STR_ARG(text),
                      value_type_names[variable->type],
                      variable->type == TYPE_PATH ? "; it must start with a slash" : "");
    return parser->refused ? NULL : tree_text(parser->arena, value.text);
}

static bool is_plain_text(enum value_type type) {
    return type == TYPE_STRING || type == TYPE_ENUM;
}

static bool is_truth(const struct expr *expr) {
    return expr->op == EXPR_TRUE || expr->op == EXPR_FALSE;
}

static bool are_alike(const struct parser *parser, const struct expr *a, const struct expr *b) {
    if (a->sort != SORT_TEXT || b->sort != SORT_TEXT)
        return a->sort == b->sort || (tree_is_number(a) && tree_is_number(b));
    const struct variable *left = parser_variable(parser, a), *right = parser_variable(parser, b);
    if (!left || !right)
        return left || right;
    return left->type == right->type || (is_plain_text(left->type) && is_plain_text(right->type));
}

static const struct expr *pattern_test(struct parser *parser, size_t at, const struct expr *subject,
                                       str source) {
    struct error error;
    struct expr *test = tree_apply(parser->arena, EXPR_MATCHES, subject, NULL);
    test->text = source;
    test->pattern = pattern_list_add(parser->grammar->patterns, parser->arena, source, &error);
    if (!test->pattern)
        parser_refuse(parser, at, "%s", error.message);
    return test->pattern ? test : NULL;
}

const struct expr *typing_compare(struct parser *parser, size_t at, enum expr_op op, const struct expr *a,
                                  const struct expr *b) {
    if (op != EXPR_EQUAL && op != EXPR_IN_LIST)
        return are_numbers(parser, at, a, b) ? tree_apply(parser->arena, op, a, b) : NULL;
    if (!are_alike(parser, a, b)) {
        parser_refuse(parser, at, "%s cannot be compared with %s", describe(parser, a), describe(parser, b));
        return NULL;
    }
    if (op == EXPR_IN_LIST) {
        const struct variable *list = parser_variable(parser, b);
        bool sound = fits(parser, at, a->op == EXPR_VARIABLE, "a variable", a) &&
                     fits(parser, at, list && list->is_list, "a registry or a list", b);
        return sound ? tree_apply(parser->arena, op, a, b) : NULL;
    }
    if (is_truth(b))
        return b->op == EXPR_TRUE ? a : tree_not(parser->arena, a);
    if (is_truth(a) || a->op == EXPR_TEXT)
        return typing_compare(parser, at, op, b, a);
    if (b->op != EXPR_TEXT)
        return tree_apply(parser->arena, op, a, b);
    const struct variable *variable = parser_variable(parser, a);
    str on_host = variable->type == TYPE_URL ? url_literal_host_pattern(parser->arena, b->text) : STR("");
    if (on_host.len)
        return pattern_test(parser, at, a, on_host);
    b = normalised(parser, at, variable, b->text);
    return b ? tree_apply(parser->arena, op, a, b) : NULL;
}

// Part of a value, in the case that the whole would be given.
static const struct expr *fragment(struct parser *parser, size_t at, enum expr_op op,
                                   const struct variable *variable, str text) {
    bool starts = op == EXPR_STARTS_WITH;
    bool only_scheme =
        str_ends_with(text, STR("://")) || ascii_span(text, 0, ascii_is_letter) + 1 >= text.len;
    if (variable->type == TYPE_URL && starts && !only_scheme) {
        str start = url_literal_open_start(parser->scratch, text);
        return start.len ? tree_text(parser->arena, start) : normalised(parser, at, variable, text);
    }
    if (variable->type == TYPE_URL && op == EXPR_ENDS_WITH)
        parser_refuse(parser, at,
                      "a URL ends with its path and query, which its sender is free to choose; test "
                      "the host with \"is in the REGISTRY\", or use \"matches\"");
    if (!text.len)
        parser_refuse(parser, at, "empty text is part of every value");
    bool is_hex = variable->type == TYPE_ACCOUNT && starts && str_eq_nocase(str_slice(text, 0, 2), STR("0x"));
    if (variable->type == TYPE_EMAIL || (variable->type == TYPE_URL && starts) || is_hex)
        text = ascii_lower_text(parser->scratch, text);
    return parser->refused ? NULL : tree_text(parser->arena, text);
}

const struct expr *typing_text_test(struct parser *parser, size_t at, enum expr_op op,
                                    const struct expr *subject, const struct expr *literal) {
    const struct variable *variable = parser_variable(parser, subject);
    if (!fits(parser, at, variable && subject->sort == SORT_TEXT, "a variable that holds text", subject) ||
        !fits(parser, at, literal->op == EXPR_TEXT, "quoted text", literal) ||
        !fits(parser, at, op != EXPR_UNDER || (variable && variable->type == TYPE_PATH), "a path variable",
              subject))
        return NULL;
    if (op == EXPR_MATCHES)
        return pattern_test(parser, at, subject, literal->text);
    literal = op == EXPR_UNDER ? normalised(parser, at, variable, literal->text)
                               : fragment(parser, at, op, variable, literal->text);
    return literal ? tree_apply(parser->arena, op, subject, literal) : NULL;
}

struct expr *typing_unary(struct parser *parser, size_t at, enum expr_op op, const struct expr *subject) {
    const struct variable *variable = parser_variable(parser, subject);
    if (!variable) {
        fits(parser, at, false, "a variable", subject);
        return NULL;
    }
    if (op == EXPR_LENGTH)
        fits(parser, at, subject->sort == SORT_TEXT, "a variable that holds text", subject);
    else if (op == EXPR_RAW_IP)
        fits(parser, at, variable->type == TYPE_URL || variable->type == TYPE_EMAIL, "a url variable",
             subject);
    else if (op == EXPR_IN_REGISTRY)
        fits(parser, at, subject->sort != SORT_BOOL, "text or a number", subject);
    else if (variable->total != NO_INDEX)
        parser_refuse(parser, at, "a total is always present; ask whether it is zero");
    return parser->refused ? NULL : tree_apply(parser->arena, op, subject, NULL);
}
