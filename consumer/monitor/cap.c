#include "consumer/monitor/cap.h"

// totals * the total + amounts * what the action adds + constant
struct linear {
    int totals, amounts;
    decimal constant;
};

struct search {
    const struct total *total;
    const struct rule *rule;
    struct cap best;
};

static bool is_constant(const struct linear *sum) {
    return !sum->totals && !sum->amounts;
}

// Adds `sign` times the expression. False when it is not of that form.
static bool add_term(const struct total *total, const struct expr *expr, int sign, struct linear *sum) {
    struct linear a = {0}, b = {0};
    decimal number = expr->number;
    switch (expr->op) {
    case EXPR_VARIABLE:
        sum->totals += expr->variable == total->variable ? sign : 0;
        sum->amounts += expr->variable == total->summed ? sign : 0;
        return expr->variable == total->variable || expr->variable == total->summed;
    case EXPR_ADD:
    case EXPR_SUBTRACT:
        return add_term(total, expr->operands[0], sign, sum) &&
               add_term(total, expr->operands[1], expr->op == EXPR_ADD ? sign : -sign, sum);
    case EXPR_MULTIPLY:
        if (!add_term(total, expr->operands[0], 1, &a) || !add_term(total, expr->operands[1], 1, &b) ||
            !is_constant(&a) || !is_constant(&b) || !decimal_multiply(a.constant, b.constant, &number))
            return false;
        break;
    case EXPR_NUMBER:
        break;
    default:
        return false;
    }
    return decimal_add(sum->constant, sign > 0 ? number : decimal_negate(number), &sum->constant);
}

// How many actions pass when each is blocked if the count before it is above `bound`, or `at` it.
static decimal count_limit(decimal bound, bool at) {
    if (decimal_sign(bound) < 0)
        return (decimal){0};
    bool adds_one = !at || !decimal_is_integer(bound);
    return (decimal){(bound.units / DECIMAL_SCALE + adds_one) * DECIMAL_SCALE};
}

static bool is_tighter(const struct cap *a, const struct cap *b) {
    if (a->conditional != b->conditional)
        return b->conditional;
    int order = decimal_compare(a->limit, b->limit);
    return order < 0 || (order == 0 && a->exclusive && !b->exclusive);
}

static void consider(struct search *search, const struct expr *comparison, bool negated, bool conditional) {
    bool greater = (comparison->op == EXPR_GREATER || comparison->op == EXPR_GREATER_EQUAL) != negated;
    bool or_equal = (comparison->op == EXPR_LESS_EQUAL || comparison->op == EXPR_GREATER_EQUAL) != negated;
    struct linear excess = {0}; // the rule blocks when this is above zero
    if (!add_term(search->total, comparison->operands[0], greater ? 1 : -1, &excess) ||
        !add_term(search->total, comparison->operands[1], greater ? -1 : 1, &excess) || excess.totals != 1 ||
        excess.amounts < 0 || excess.amounts > 1)
        return;
    struct cap cap = {search->rule, decimal_negate(excess.constant), or_equal, conditional};
    if (search->total->summed == NO_INDEX)
        cap = (struct cap){search->rule, count_limit(cap.limit, or_equal), false, conditional};
    if (!search->best.rule || is_tighter(&cap, &search->best))
        search->best = cap;
}

static void walk(struct search *search, const struct expr *expr, bool negated, bool conditional) {
    switch (expr->op) {
    case EXPR_NOT:
        walk(search, expr->operands[0], !negated, conditional);
        break;
    case EXPR_AND:
    case EXPR_OR:
        for (size_t i = 0; i < expr->operand_count; i++)
            walk(search, expr->operands[i], negated, conditional || (expr->op == EXPR_AND) != negated);
        break;
    case EXPR_LESS:
    case EXPR_LESS_EQUAL:
    case EXPR_GREATER:
    case EXPR_GREATER_EQUAL:
        consider(search, expr, negated, conditional);
        break;
    default:
        break;
    }
}

static bool covers_kinds(const struct rule *rule, const struct total *total) {
    size_t covered = 0;
    for (size_t i = 0; i < total->kinds.count; i++)
        for (size_t j = 0; j < rule->kinds.count; j++)
            covered += rule->kinds.items[j] == total->kinds.items[i];
    return !rule->kinds.count || covered == total->kinds.count;
}

bool cap_find(const struct policy *policy, const struct total *total, struct cap *cap) {
    size_t permits = 0;
    for (size_t i = 0; i < policy->rule_count; i++)
        permits += policy->rules[i].effect == EFFECT_PERMIT;
    struct search search = {.total = total};
    for (search.rule = policy->rules; search.rule < policy->rules + policy->rule_count; search.rule++) {
        bool permit = search.rule->effect == EFFECT_PERMIT;
        // Under `default: deny` a permit blocks by not holding, unless another one does.
        if (search.rule->effect != EFFECT_WARN && (!permit || policy->default_deny))
            walk(&search, search.rule->condition, permit,
                 (permit && permits > 1) || !covers_kinds(search.rule, total));
    }
    *cap = search.best;
    return cap->rule != NULL;
}
