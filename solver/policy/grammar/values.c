#include "solver/policy/grammar/values.h"

#include "solver/policy/grammar/bound.h"
#include "solver/policy/grammar/typing.h"
#include "solver/value/ascii.h"

static size_t spelled_length(const struct parser *parser, str value) {
    struct tokens words = lexer_run(parser->scratch, value, POLICY_MAX_NAME_BYTES);
    const struct token *tokens = parser_token(parser);
    for (size_t i = 0; i < words.count; i++)
        if (tokens[i].type != words.items[i].type || !str_eq(tokens[i].text, words.items[i].text))
            return 0;
    return words.count;
}

// The tokens of the longest value that stands here, or 0.
static size_t find_bare(struct parser *parser, const struct expr *subject, str *value) {
    const struct variable *variable = parser_variable(parser, subject);
    const struct name_match *name = &parser->names[parser->at];
    size_t longest = 0;
    bool twice = false;
    for (size_t i = 0; variable && parser_token(parser)->type != TOKEN_STRING && i < variable->values.count;
         i++) {
        size_t length = spelled_length(parser, variable->values.items[i]);
        twice = length == longest || (twice && length < longest);
        *value = length > longest ? variable->values.items[i] : *value;
        longest = length > longest ? length : longest;
    }
    if (!longest || longest < name->length)
        return 0;
    if (twice || (longest == name->length && name->index[NAME_VARIABLE] != NO_INDEX) ||
        (variable->optional && parser_sees(parser, "missing|absent|present")))
        parser_refuse(parser, parser->at, "\"%.*s\" can be read in two ways; put a value in quotes",
                      STR_ARG(*value));
    return longest;
}

bool values_sees_bare(struct parser *parser, const struct expr *subject) {
    str value = {0};
    return find_bare(parser, subject, &value) > 0;
}

// After the first, only a literal is a value: a variable there starts the next clause.
static bool take_value(struct parser *parser, const struct expr *subject, bool first,
                       struct quantity *value) {
    str bare = {0};
    size_t length = find_bare(parser, subject, &bare);
    if (length) {
        parser->at += length;
        *value = (struct quantity){.expr = tree_text(parser->arena, bare)};
        return true;
    }
    if (subject->sort == SORT_BOOL && parser_sees(parser, "true|false")) {
        *value = (struct quantity){.expr = tree_truth(parser->arena, parser_sees(parser, "true"))};
        return parser_take(parser, "true|false");
    }
    if (subject->sort == SORT_TEXT)
        parser_expect(parser, "text in quotes");
    if (!quantity_take(parser, subject, value))
        return false;
    return first || ((value->expr->op == EXPR_TEXT || value->expr->op == EXPR_NUMBER) &&
                     !parser_sees(parser, "is|exceeds|<|>|<=|>=|=|or {more|less}"));
}

static const struct expr *test_of(struct parser *parser, size_t at, enum expr_op op,
                                  const struct quantity *subject, const struct quantity *value) {
    return op == EXPR_EQUAL ? bound_compare(parser, at, op, subject, value)
                            : typing_text_test(parser, at, op, subject->expr, value->expr);
}

static const struct expr *take_series(struct parser *parser, const struct quantity *subject, enum expr_op op,
                                      enum values_form form) {
    struct expr_list tests = {0};
    size_t end = parser->at, complete = 0;
    bool has_or = false, has_and = false;
    for (bool first = true;; first = false) {
        bool comma = !first && parser_take(parser, ","), is_or = !first && parser_take(parser, "or|nor");
        bool is_and = !first && !is_or && form != VALUES_OR && parser_take(parser, "and");
        size_t at = parser->at;
        struct quantity value;
        if (!(first || comma || is_or || is_and) || !take_value(parser, subject->expr, first, &value))
            break;
        const struct expr *test = test_of(parser, at, op, subject, &value);
        if (!test)
            return NULL;
        *ARENA_PUSH(parser->scratch, tests.items, tests.count) = test;
        has_or |= is_or;
        has_and |= is_and;
        if (has_or && has_and)
            parser_refuse(parser, at - 1,
                          "\"and\" is mixed with \"or\"; add parentheses to say which goes first");
        if (first || is_or || is_and || form == VALUES_LISTED) {
            end = parser->at;
            complete = tests.count;
        }
    }
    parser->at = end;
    tests.count = complete;
    return complete ? tree_join(parser->arena, has_and && form == VALUES_OR_AND ? EXPR_AND : EXPR_OR, tests)
                    : NULL;
}

const struct expr *values_take(struct parser *parser, const struct quantity *subject, enum expr_op op,
                               enum values_form form) {
    if (form != VALUES_LISTED)
        return take_series(parser, subject, op, form);
    parser_take(parser, "[the following] [:]");
    const struct token *open = parser_token(parser);
    bool bracketed = open->type == TOKEN_SYMBOL && ascii_has(open->text, "([{");
    parser->at += bracketed;
    size_t start = parser->at;
    const struct expr *tests = take_series(parser, subject, op, form);
    // "Is within 5" and "is one of 100,200" are not lists of one number.
    if (tests && op == EXPR_EQUAL && tests->op != EXPR_OR && tests->op != EXPR_MATCHES &&
        (tests->op != EXPR_EQUAL || tests->operands[1]->op != EXPR_TEXT))
        parser_refuse(parser, start,
                      "this needs a registry, a list variable, or several values with \", \" between them");
    if (!tests || !bracketed)
        return tests;
    if (parser_token(parser)->type != TOKEN_SYMBOL || !ascii_has(parser_token(parser)->text, ")]}"))
        return NULL;
    parser->at++;
    return tests;
}
