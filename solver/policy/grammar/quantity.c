#include "solver/policy/grammar/quantity.h"

#include "solver/policy/grammar/typing.h"

static bool take_factor(struct parser *parser, const struct expr *subject, struct quantity *quantity);

size_t quantity_find_amount(struct parser *parser, size_t kind) {
    const str names[] = {ARENA_CONCAT(parser->scratch, parser->policy->kinds[kind].name, STR(" amount")),
                         STR("amount")};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        size_t variable = names_find(parser->grammar->names, NAME_VARIABLE, names[i]);
        if (variable != NO_INDEX && variable_belongs_to(&parser->policy->variables[variable], kind))
            return variable;
    }
    return NO_INDEX;
}

const struct expr *quantity_of_kind(struct parser *parser, size_t at, size_t kind) {
    size_t variable = quantity_find_amount(parser, kind);
    if (variable != NO_INDEX)
        return tree_variable(parser->arena, parser->policy, variable);
    parser_refuse(parser, at, "this speaks of a variable \"%.*s amount\", and the kind has none",
                  STR_ARG(parser->policy->kinds[kind].name));
    return NULL;
}

static bool combine(struct parser *parser, size_t at, enum expr_op op, struct quantity *left,
                    const struct quantity *right) {
    if (left->unit.len && right->unit.len && !number_same_unit(parser, left->unit, right->unit))
        parser_refuse(parser, right->unit_at, "%.*s and %.*s are different units", STR_ARG(left->unit),
                      STR_ARG(right->unit));
    const struct expr *expr = typing_arithmetic(parser, at, op, left->expr, right->expr);
    *left = left->unit.len ? *left : *right;
    left->expr = expr;
    return !parser->refused;
}

// `factor` times what comes next.
static bool take_scaled(struct parser *parser, const struct expr *subject, decimal factor,
                        struct quantity *quantity) {
    size_t at = parser->at;
    struct quantity whole;
    *quantity = (struct quantity){.expr = tree_number(parser->arena, factor)};
    return take_factor(parser, subject, &whole) && combine(parser, at, EXPR_MULTIPLY, quantity, &whole);
}

static bool take_share(struct parser *parser, const struct expr *subject, struct quantity *quantity) {
    size_t start = parser->at;
    decimal share;
    if (parser_take(parser, "twice|double"))
        return take_scaled(parser, subject, decimal_from_int(2), quantity);
    if (parser_take(parser, "[one] half [of]"))
        return take_scaled(parser, subject, (decimal){DECIMAL_SCALE / 2}, quantity);
    if (!number_take_plain(parser, &share) || !parser_take(parser, "{percent|per cent|%} of"))
        return false;
    if (!decimal_multiply(share, (decimal){DECIMAL_SCALE / 100}, &share))
        parser_refuse(parser, start, "a percentage may have at most 16 decimal places");
    return take_scaled(parser, subject, share, quantity);
}

// "The agent's" says nothing new of a total that is kept per agent, and is wrong of any other.
static bool take_variable(struct parser *parser, struct quantity *quantity) {
    size_t index;
    bool agents = parser_take(parser, "agent 's");
    if (!parser_take_name(parser, NAME_VARIABLE, &index))
        return false;
    size_t total = parser->policy->variables[index].total;
    quantity->expr = tree_variable(parser->arena, parser->policy, index);
    return !agents || (total != NO_INDEX && parser->policy->totals[total].per_agent);
}

static bool take_length(struct parser *parser, struct quantity *quantity) {
    size_t start = parser->at;
    bool leads = parser_take(parser, "{length of|number of characters in} [the|a|an]");
    if (!take_variable(parser, quantity))
        return false;
    if (leads || (quantity->expr->sort == SORT_TEXT && parser_take(parser, "['s] length")))
        quantity->expr = typing_unary(parser, start, EXPR_LENGTH, quantity->expr);
    return quantity->expr;
}

static bool take_sum_of(struct parser *parser, const struct expr *subject, struct quantity *quantity) {
    struct quantity next;
    if (!parser_take(parser, "sum of") || !take_factor(parser, subject, quantity))
        return false;
    for (bool last = false; !last;) {
        size_t at = parser->at;
        last = parser_take(parser, "[,] and");
        if ((!last && !parser_take(parser, ",")) || !take_factor(parser, subject, &next) ||
            !combine(parser, at, EXPR_ADD, quantity, &next))
            return false;
    }
    return true;
}

// "The amount" is clear where the policy has one kind with an amount, or the sentence names one.
static bool take_bare_amount(struct parser *parser, struct quantity *quantity) {
    size_t found = NO_INDEX;
    bool names_kind = false;
    if (!parser_take(parser, "amount"))
        return false;
    for (size_t i = 0; i < parser->tokens.count; i++)
        names_kind |= parser->names[i].index[NAME_KIND] != NO_INDEX;
    for (size_t i = 0; i < (names_kind ? parser->tokens.count : parser->policy->kind_count); i++) {
        size_t kind = names_kind ? parser->names[i].index[NAME_KIND] : i;
        size_t amount = kind == NO_INDEX ? NO_INDEX : quantity_find_amount(parser, kind);
        if (amount != NO_INDEX && found != NO_INDEX && amount != found)
            return false;
        found = amount == NO_INDEX ? found : amount;
    }
    quantity->expr = found == NO_INDEX ? NULL : tree_variable(parser->arena, parser->policy, found);
    return quantity->expr;
}

static bool take_kind(struct parser *parser, struct quantity *quantity) {
    size_t start = parser->at, kind;
    if (!parser_take_name(parser, NAME_KIND, &kind) || quantity_find_amount(parser, kind) == NO_INDEX)
        return false;
    parser->spoken_of[start] = kind;
    quantity->expr = quantity_of_kind(parser, parser->at, kind);
    return true;
}

static bool take_named(struct parser *parser, const struct expr *subject, struct quantity *quantity) {
    parser_take(parser, "the|a|an|this|its");
    size_t start = parser->at;
    if (take_length(parser, quantity))
        return true;
    parser->at = start;
    if (take_sum_of(parser, subject, quantity))
        return true;
    parser->at = start;
    *quantity = (struct quantity){0};
    if (take_kind(parser, quantity))
        return true;
    parser->at = start;
    if (take_bare_amount(parser, quantity))
        return true;
    parser->at = start;
    parser_expect(parser, subject ? "a number, quoted text or a variable" : "a variable");
    return false;
}

static bool read_factor(struct parser *parser, const struct expr *subject, struct quantity *quantity) {
    size_t start = parser->at;
    *quantity = (struct quantity){0};
    if (parser_token(parser)->type == TOKEN_STRING) {
        quantity->expr = tree_text(parser->arena, parser->tokens.items[parser->at++].text);
        return true;
    }
    if (parser->names[start].index[NAME_VARIABLE] != NO_INDEX)
        return take_length(parser, quantity);
    if (parser_take(parser, "("))
        return quantity_take(parser, subject, quantity) && parser_take(parser, ")");
    if (take_share(parser, subject, quantity))
        return true;
    parser->at = start;
    return number_take(parser, subject, quantity) || take_named(parser, subject, quantity);
}

static bool take_factor(struct parser *parser, const struct expr *subject, struct quantity *quantity) {
    if (!parser_enter(parser))
        return false;
    bool taken = read_factor(parser, subject, quantity);
    parser_leave(parser);
    return taken;
}

static bool take_product(struct parser *parser, const struct expr *subject, struct quantity *quantity) {
    if (!take_factor(parser, subject, quantity))
        return false;
    for (;;) {
        size_t at = parser->at;
        struct quantity next;
        enum expr_op op = parser_take(parser, "times|multiplied by|*") ? EXPR_MULTIPLY
                          : parser_take(parser, "divided by|/")        ? EXPR_DIVIDE
                                                                       : EXPR_MODULO;
        if (op == EXPR_MODULO && !parser_take(parser, "modulo|mod"))
            return true;
        if (!take_factor(parser, subject, &next) || !combine(parser, at, op, quantity, &next))
            return false;
    }
}

bool quantity_take(struct parser *parser, const struct expr *subject, struct quantity *quantity) {
    if (!take_product(parser, subject, quantity))
        return false;
    for (;;) {
        size_t at = parser->at;
        struct quantity next;
        bool adds = parser_take(parser, "plus|+|added to");
        if (!adds && !parser_take(parser, "minus|-"))
            return true;
        if (!take_product(parser, subject, &next) ||
            !combine(parser, at, adds ? EXPR_ADD : EXPR_SUBTRACT, quantity, &next))
            return false;
    }
}
