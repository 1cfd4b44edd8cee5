#include "solver/policy/grammar/condition.h"

#include "solver/policy/grammar/clause.h"

// Clauses at one level of parentheses, which one word must join.
struct series {
    struct expr_list items;
    enum expr_op joined_by; // EXPR_TRUE until one is seen
    struct clause last;
};

static void join_by(struct parser *parser, size_t at, struct series *series, enum expr_op op) {
    if (op == EXPR_TRUE)
        return;
    if (series->joined_by != EXPR_TRUE && series->joined_by != op)
        parser_refuse(parser, at,
                      "\"and\" is mixed with \"or\", which is ambiguous; add parentheses to say which "
                      "goes first");
    series->joined_by = op;
}

static bool take_item(struct parser *parser, enum mood mood, struct clause *clause);

static bool take_nested(struct parser *parser, enum mood mood, struct clause *clause) {
    size_t start = parser->at;
    const struct expr *expr = NULL;
    if (mood != MOOD_DUTY && parser_take(parser, "not|it is not {the case|true} that")) {
        if (take_item(parser, mood == MOOD_ANY ? MOOD_FACT : mood, clause))
            expr = tree_not(parser->arena, clause->expr);
        if (expr && clause->joined_by != EXPR_TRUE)
            parser_refuse(parser, start, "add parentheses to say how far this \"not\" reaches");
    } else if (parser_take(parser, "(") && (expr = condition_take(parser, mood)) &&
               !parser_take(parser, ")")) {
        parser_expect(parser, "a closing parenthesis");
        expr = NULL;
    }
    *clause = (struct clause){.expr = expr, .joined_by = EXPR_TRUE};
    return expr || parser_back(parser, start);
}

// A clause comes first, since in "(a plus b) exceeds 5" the parenthesis opens no condition.
static bool take_item(struct parser *parser, enum mood mood, struct clause *clause) {
    if (!parser_enter(parser))
        return false;
    bool taken = clause_take(parser, mood, clause) || take_nested(parser, mood, clause);
    parser_leave(parser);
    return taken;
}

// "Must not exceed 5 or be negative" forbids both. Any other "not" over two predicates has two readings.
static void widen_denial(struct parser *parser, size_t at, enum mood mood, enum expr_op op,
                         struct series *series, const struct expr *more) {
    const struct expr **denial = &series->items.items[series->items.count - 1];
    if (mood != MOOD_DUTY || op != EXPR_OR)
        parser_refuse(parser, at, "it is not clear whether \"not\" reaches this far; repeat the verb");
    *denial = tree_and(parser->arena, *denial, tree_not(parser->arena, more));
}

static bool take_next(struct parser *parser, enum mood mood, size_t joint_at, enum expr_op op,
                      struct series *series) {
    size_t start = parser->at;
    struct clause clause;
    bool shares_verb = false;
    if (take_item(parser, mood, &clause)) {
        series->last = clause;
        join_by(parser, joint_at, series, clause.joined_by);
    } else if (op == EXPR_TRUE ||
               !(clause.expr = clause_take_more(parser, mood, &series->last, &shares_verb))) {
        return parser_back(parser, start);
    } else if (shares_verb && series->last.negated) {
        widen_denial(parser, joint_at, mood, op, series, clause.expr);
        return true;
    } else if (!shares_verb) {
        series->last.after_be = true;
        series->last.negated = clause.expr->op == EXPR_NOT;
    }
    join_by(parser, joint_at, series, op);
    *ARENA_PUSH(parser->scratch, series->items.items, series->items.count) = clause.expr;
    return true;
}

const struct expr *condition_take(struct parser *parser, enum mood mood) {
    struct series series = {.joined_by = EXPR_TRUE};
    size_t start = parser->at;
    parser_take(parser, "either|both");
    if (!take_next(parser, mood, start, EXPR_TRUE, &series)) {
        parser->at = start;
        return NULL;
    }
    // Clauses that only commas part belong to the condition when an "and" or an "or" comes after them.
    size_t end = parser->at, complete = 1;
    for (;;) {
        bool comma = parser_take(parser, ",");
        size_t joint_at = parser->at;
        enum expr_op op = parser_take(parser, "{and|but} [also]") ? EXPR_AND
                          : parser_take(parser, "or")             ? EXPR_OR
                                                                  : EXPR_TRUE;
        if (op != EXPR_TRUE && mood == MOOD_FACT)
            parser_take(parser, "if|when");
        if ((!comma && op == EXPR_TRUE) || !take_next(parser, mood, joint_at, op, &series))
            break;
        if (op != EXPR_TRUE) {
            end = parser->at;
            complete = series.items.count;
        }
    }
    parser->at = end;
    series.items.count = complete;
    return parser->refused
               ? NULL
               : tree_join(parser->arena, series.joined_by == EXPR_OR ? EXPR_OR : EXPR_AND, series.items);
}
