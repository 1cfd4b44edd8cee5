#include "solver/policy/grammar/tree.h"

static struct expr *node(struct arena *arena, enum expr_op op, enum expr_sort sort, size_t operand_count) {
    struct expr *expr = ARENA_NEW(arena, struct expr);
    *expr = (struct expr){.op = op, .sort = sort, .operand_count = operand_count};
    expr->operands = operand_count ? ARENA_ARRAY(arena, const struct expr *, operand_count) : NULL;
    return expr;
}

const struct expr *tree_truth(struct arena *arena, bool truth) {
    return node(arena, truth ? EXPR_TRUE : EXPR_FALSE, SORT_BOOL, 0);
}

const struct expr *tree_number(struct arena *arena, decimal number) {
    struct expr *expr = node(arena, EXPR_NUMBER, decimal_is_integer(number) ? SORT_INTEGER : SORT_REAL, 0);
    expr->number = number;
    return expr;
}

const struct expr *tree_text(struct arena *arena, str text) {
    struct expr *expr = node(arena, EXPR_TEXT, SORT_TEXT, 0);
    expr->text = arena_copy(arena, text);
    return expr;
}

const struct expr *tree_variable(struct arena *arena, const struct policy *policy, size_t variable) {
    enum value_type type = policy->variables[variable].type;
    enum expr_sort sort = type == TYPE_BOOL      ? SORT_BOOL
                          : type == TYPE_INTEGER ? SORT_INTEGER
                          : type == TYPE_DECIMAL ? SORT_REAL
                                                 : SORT_TEXT;
    struct expr *expr = node(arena, EXPR_VARIABLE, sort, 0);
    expr->variable = variable;
    return expr;
}

static enum expr_sort wider(const struct expr *a, const struct expr *b) {
    return b->sort == SORT_REAL ? SORT_REAL : a->sort;
}

static enum expr_sort sort_of(enum expr_op op, const struct expr *a, const struct expr *b) {
    if (op == EXPR_ADD || op == EXPR_SUBTRACT || op == EXPR_MULTIPLY)
        return wider(a, b);
    if (op == EXPR_INT_DIVIDE || op == EXPR_MODULO || op == EXPR_LENGTH)
        return SORT_INTEGER;
    return op == EXPR_DIVIDE ? SORT_REAL : SORT_BOOL;
}

struct expr *tree_apply(struct arena *arena, enum expr_op op, const struct expr *a, const struct expr *b) {
    struct expr *expr = node(arena, op, sort_of(op, a, b), b ? 2 : 1);
    expr->operands[0] = a;
    if (b)
        expr->operands[1] = b;
    return expr;
}

const struct expr *tree_if(struct arena *arena, const struct expr *condition, const struct expr *then,
                           const struct expr *otherwise) {
    struct expr *expr = node(arena, EXPR_IF, wider(then, otherwise), 3);
    expr->operands[0] = condition;
    expr->operands[1] = then;
    expr->operands[2] = otherwise;
    return expr;
}

const struct expr *tree_not(struct arena *arena, const struct expr *operand) {
    if (operand->op == EXPR_TRUE || operand->op == EXPR_FALSE)
        return tree_truth(arena, operand->op == EXPR_FALSE);
    return operand->op == EXPR_NOT ? operand->operands[0] : tree_apply(arena, EXPR_NOT, operand, NULL);
}

const struct expr *tree_join(struct arena *arena, enum expr_op op, struct expr_list operands) {
    struct expr *expr = node(arena, op, SORT_BOOL, operands.count);
    expr->operand_count = 0;
    for (size_t i = 0; i < operands.count; i++)
        if (operands.items[i]->op != (op == EXPR_AND ? EXPR_TRUE : EXPR_FALSE))
            expr->operands[expr->operand_count++] = operands.items[i];
    if (expr->operand_count < 2)
        return expr->operand_count ? expr->operands[0] : tree_truth(arena, op == EXPR_AND);
    return expr;
}

const struct expr *tree_and(struct arena *arena, const struct expr *a, const struct expr *b) {
    return tree_join(arena, EXPR_AND, (struct expr_list){(const struct expr *[]){a, b}, 2});
}
