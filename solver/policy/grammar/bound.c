#include "solver/policy/grammar/bound.h"

#include "solver/policy/grammar/typing.h"

#define MORE "greater|more|higher|larger|bigger"
#define LESS "less|fewer|lower|smaller"

// An order that starts like another comes before it.
static const struct {
    const char *adjective, *verb;
    enum expr_op op;
} orders[] = {
    {"at least|at or {above|over}|{{" MORE "} [than]|above|over} or equal to|equal to or {{" MORE
     "} than|above|over}|no {" LESS "} than|a minimum of|>=",
     "reach|reaches|reaching|{meet|meets|equal|equals|reach|reaches} or {exceed|exceeds}|>=",
     EXPR_GREATER_EQUAL},
    {"at most|at or {below|under}|{{" LESS "} [than]|below|under} or equal to|equal to or {{" LESS
     "} than|below|under}|no {" MORE "} than|up to [and including]|a maximum of|<=",
     "<=", EXPR_LESS_EQUAL},
    {"[strictly] {{" MORE "} than|above|over}|beyond|in excess of|exceeding|>",
     "exceed|exceeds|exceeding|surpass|surpasses|{go|goes|rise|rises} {above|over|beyond|past}|>",
     EXPR_GREATER},
    {"[strictly] {{" LESS "} than|below|under}|beneath|<", "{fall|falls|drop|drops|go|goes} {below|under}|<",
     EXPR_LESS},
};

const struct expr *bound_compare(struct parser *parser, size_t at, enum expr_op op,
                                 const struct quantity *left, const struct quantity *right) {
    const struct expr *comparison = typing_compare(parser, at, op, left->expr, right->expr);
    if (comparison && number_check_unit(parser, left, comparison) &&
        number_check_unit(parser, right, comparison))
        return comparison;
    return NULL;
}

// "20 characters long" is said of the text, and is about its length.
static const struct expr *compare_or_measure(struct parser *parser, size_t at, enum expr_op op,
                                             const struct quantity *subject, const struct quantity *limit) {
    struct quantity measured = *subject;
    if (subject->expr->sort == SORT_TEXT && str_starts_with(limit->unit, STR("char"))) {
        parser_take(parser, "long|in length");
        measured.expr = typing_unary(parser, at, EXPR_LENGTH, subject->expr);
    }
    return measured.expr ? bound_compare(parser, at, op, &measured, limit) : NULL;
}

static const struct expr *take_limit(struct parser *parser, size_t at, enum expr_op op,
                                     const struct quantity *subject) {
    struct quantity limit;
    return quantity_take(parser, subject->expr, &limit) ? compare_or_measure(parser, at, op, subject, &limit)
                                                        : NULL;
}

static const struct expr *take_range(struct parser *parser, const struct quantity *subject) {
    size_t start = parser->at;
    struct quantity low, high;
    bool strict = parser_take(parser, "strictly"), between = parser_take(parser, "between");
    if ((!between && !parser_take(parser, "from|{in|within} the range [of|from]")) ||
        !quantity_take(parser, subject->expr, &low) || !parser_take(parser, between ? "and" : "to|through") ||
        !quantity_take(parser, subject->expr, &high))
        return NULL;
    if (!strict && !parser_take(parser, "[,] inclusive|( inclusive )"))
        strict = parser_take(parser, "[,] exclusive|( exclusive )");
    if (low.expr->op == EXPR_NUMBER && high.expr->op == EXPR_NUMBER &&
        decimal_compare(low.expr->number, high.expr->number) > 0)
        parser_refuse(parser, start, "nothing lies in this range; put the lower end first");
    low = low.unit.len ? low : (struct quantity){low.expr, high.unit, high.unit_at};
    const struct expr *above =
        compare_or_measure(parser, start, strict ? EXPR_GREATER : EXPR_GREATER_EQUAL, subject, &low);
    const struct expr *below =
        compare_or_measure(parser, start, strict ? EXPR_LESS : EXPR_LESS_EQUAL, subject, &high);
    return above && below ? tree_and(parser->arena, above, below) : NULL;
}

// "5 or more", but not the start of "5 or more than 9".
static const struct expr *take_open_end(struct parser *parser, const struct quantity *subject) {
    size_t start = parser->at;
    struct quantity limit;
    if (!quantity_take(parser, subject->expr, &limit))
        return NULL;
    bool more = parser_take(parser, "or {" MORE "|above|over}");
    if ((!more && !parser_take(parser, "or {" LESS "|below|under}")) || parser_sees(parser, "than") ||
        parser_token(parser)->type == TOKEN_NUMBER)
        return NULL;
    return compare_or_measure(parser, start, more ? EXPR_GREATER_EQUAL : EXPR_LESS_EQUAL, subject, &limit);
}

static const struct expr *take_length_bound(struct parser *parser, const struct quantity *subject) {
    static const struct {
        const char *wording;
        enum expr_op op;
    } lengths[] = {{"longer than", EXPR_GREATER},
                   {"shorter than", EXPR_LESS},
                   {"no longer than", EXPR_LESS_EQUAL},
                   {"no shorter than", EXPR_GREATER_EQUAL}};
    size_t start = parser->at;
    for (size_t i = 0; i < COUNT_OF(lengths); i++) {
        if (!parser_take(parser, lengths[i].wording))
            continue;
        struct quantity length = *subject;
        if (subject->expr->sort == SORT_TEXT)
            length.expr = typing_unary(parser, start, EXPR_LENGTH, subject->expr);
        return length.expr ? take_limit(parser, start, lengths[i].op, &length) : NULL;
    }
    return NULL;
}

const struct expr *bound_take(struct parser *parser, const struct quantity *subject, bool after_be) {
    static const struct expr *(*const others[])(struct parser *, const struct quantity *) = {
        take_range, take_length_bound, take_open_end};
    size_t start = parser->at;
    for (size_t i = 0; i < COUNT_OF(orders); i++)
        if (parser_take(parser, after_be ? orders[i].adjective : orders[i].verb))
            return take_limit(parser, start, orders[i].op, subject);
    for (size_t i = 0; after_be && i < COUNT_OF(others); i++) {
        const struct expr *bound = others[i](parser, subject);
        if (bound)
            return bound;
        parser->at = start;
    }
    return NULL;
}

const struct expr *bound_take_class(struct parser *parser, const struct quantity *subject) {
    static const struct {
        const char *wording;
        enum expr_op op;
        int divisor;
        bool negated;
    } classes[] = {
        {"positive", EXPR_GREATER, 0, false}, {"non negative|nonnegative", EXPR_GREATER_EQUAL, 0, false},
        {"negative", EXPR_LESS, 0, false},    {"non zero|nonzero", EXPR_EQUAL, 0, true},
        {"even", EXPR_EQUAL, 2, false},       {"odd", EXPR_EQUAL, 2, true},
    };
    size_t start = parser->at;
    const struct expr *value = subject->expr, *zero = tree_number(parser->arena, (decimal){0});
    struct quantity divisor;
    if (parser_take(parser, "a multiple of|divisible by") && quantity_take(parser, value, &divisor)) {
        value = typing_arithmetic(parser, start, EXPR_MODULO, value, divisor.expr);
        return value ? bound_compare(parser, start, EXPR_EQUAL, &(struct quantity){.expr = value},
                                     &(struct quantity){zero, divisor.unit, divisor.unit_at})
                     : NULL;
    }
    parser->at = start;
    for (size_t i = 0; i < COUNT_OF(classes); i++) {
        if (!parser_take(parser, classes[i].wording))
            continue;
        if (classes[i].divisor)
            value = typing_arithmetic(parser, start, EXPR_MODULO, value,
                                      tree_number(parser->arena, decimal_from_int(classes[i].divisor)));
        const struct expr *test = value ? typing_compare(parser, start, classes[i].op, value, zero) : NULL;
        return test && classes[i].negated ? tree_not(parser->arena, test) : test;
    }
    return NULL;
}
