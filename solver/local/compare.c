#include "solver/local/compare.h"

#include "base/utf8.h"
#include "solver/value/pattern.h"

static enum truth truth_of(bool holds) {
    return holds ? TRUTH_TRUE : TRUTH_FALSE;
}

static enum truth worst(enum truth a, enum truth b) {
    return a > b ? a : b;
}

bool compare_is_logic(const struct expr *expr) {
    return expr->op == EXPR_TRUE || expr->op == EXPR_FALSE || expr->op == EXPR_NOT || expr->op == EXPR_AND ||
           expr->op == EXPR_OR || expr->op == EXPR_IF;
}

bool compare_sign(enum expr_op op, int sign) {
    if (sign == 0)
        return op == EXPR_EQUAL || op == EXPR_LESS_EQUAL || op == EXPR_GREATER_EQUAL;
    return sign < 0 ? op == EXPR_LESS || op == EXPR_LESS_EQUAL
                    : op == EXPR_GREATER || op == EXPR_GREATER_EQUAL;
}

bool compare_divide(decimal a, decimal b, decimal *quotient, bool *exact) {
    typedef unsigned __int128 wide;
    const wide limit = (wide)DECIMAL_SCALE * 100; // of the whole part
    wide top = (wide)(a.units < 0 ? -a.units : a.units), bottom = (wide)(b.units < 0 ? -b.units : b.units);
    if (!bottom || bottom > ~(wide)0 / 10 || top / bottom >= limit - 1)
        return false;
    wide units = top / bottom * DECIMAL_SCALE, rest = top % bottom;
    for (int64_t place = DECIMAL_SCALE / 10; place && rest; place /= 10) {
        units += rest * 10 / bottom * (wide)place;
        rest = rest * 10 % bottom;
    }
    *exact = !rest;
    quotient->units = (a.units < 0) == (b.units < 0) ? (__int128)units : -(__int128)units - !*exact;
    return true;
}

// SMT-LIB's `div` and `mod`: the remainder is never negative. A real `a` is first rounded down.
static bool divide_whole(enum expr_op op, decimal a, decimal b, decimal *result) {
    if (!b.units || !decimal_is_integer(b))
        return false;
    __int128 top = a.units / DECIMAL_SCALE - (a.units % DECIMAL_SCALE < 0), bottom = b.units / DECIMAL_SCALE,
             rest = top % bottom;
    if (rest < 0)
        rest += bottom < 0 ? -bottom : bottom;
    result->units = (op == EXPR_MODULO ? rest : (top - rest) / bottom) * DECIMAL_SCALE;
    return true;
}

static bool calculate(enum expr_op op, decimal a, decimal b, decimal *result) {
    bool exact;
    switch (op) {
    case EXPR_ADD:
        return decimal_add(a, b, result);
    case EXPR_SUBTRACT:
        return decimal_subtract(a, b, result);
    case EXPR_MULTIPLY:
        return decimal_multiply(a, b, result);
    case EXPR_DIVIDE:
        return compare_divide(a, b, result, &exact) && exact;
    default:
        return divide_whole(op, a, b, result);
    }
}

static enum truth both_numbers(const struct reading *reading, const struct expr *const *operands, decimal *a,
                               decimal *b) {
    return worst(compare_number(reading, operands[0], a), compare_number(reading, operands[1], b));
}

enum truth compare_number(const struct reading *reading, const struct expr *expr, decimal *number) {
    decimal a = {0}, b = {0};
    if (expr->op == EXPR_NUMBER) {
        *number = expr->number;
        return TRUTH_TRUE;
    }
    if (expr->op == EXPR_VARIABLE) {
        const struct value *value = reading_value(reading, expr->variable);
        *number = value->number;
        return compare_state(value);
    }
    if (expr->op == EXPR_LENGTH) {
        const struct value *value = reading_value(reading, expr->operands[0]->variable);
        *number = decimal_from_int(value->state == VALUE_KNOWN ? (int64_t)utf8_length(value->text) : 0);
        return compare_state(value);
    }
    if (expr->op == EXPR_IF) {
        enum truth condition = compare_truth(reading, expr->operands[0]);
        enum truth state = worst(condition, both_numbers(reading, expr->operands + 1, &a, &b));
        *number = condition == TRUTH_TRUE ? a : b;
        return state;
    }
    enum truth state = both_numbers(reading, expr->operands, &a, &b);
    return state != TRUTH_TRUE || calculate(expr->op, a, b, number) ? state : TRUTH_OPEN;
}

enum truth compare_test(const struct policy *policy, const struct expr *test, const struct value *value) {
    switch (test->op) {
    case EXPR_IN_REGISTRY:
        return truth_of(registry_has(&policy->registries[test->registry],
                                     policy->variables[test->operands[0]->variable].type, value));
    case EXPR_CONTAINS:
        return truth_of(str_contains(value->text, test->operands[1]->text));
    case EXPR_STARTS_WITH:
        return truth_of(str_starts_with(value->text, test->operands[1]->text));
    case EXPR_ENDS_WITH:
        return truth_of(str_ends_with(value->text, test->operands[1]->text));
    case EXPR_UNDER:
        return truth_of(value_path_is_under(value->text, test->operands[1]->text));
    case EXPR_RAW_IP:
        return truth_of(value->raw_ip);
    default: {
        size_t position = 0;
        str found;
        enum pattern_result result = pattern_find(test->pattern, value->text, &position, &found);
        return result == PATTERN_GAVE_UP ? TRUTH_OPEN : truth_of(result == PATTERN_MATCH);
    }
    }
}

static enum truth text_of(const struct reading *reading, const struct expr *expr, str *text) {
    if (expr->op == EXPR_TEXT) {
        *text = expr->text;
        return TRUTH_TRUE;
    }
    const struct value *value = reading_value(reading, expr->variable);
    *text = value->text;
    return compare_state(value);
}

static enum truth compare_sides(const struct reading *reading, const struct expr *expr) {
    if (expr->operands[0]->sort == SORT_TEXT) {
        str a, b;
        enum truth state =
            worst(text_of(reading, expr->operands[0], &a), text_of(reading, expr->operands[1], &b));
        return state == TRUTH_TRUE ? truth_of(str_eq(a, b)) : state;
    }
    if (expr->operands[0]->sort == SORT_BOOL) {
        enum truth a = compare_truth(reading, expr->operands[0]),
                   b = compare_truth(reading, expr->operands[1]);
        return worst(a, b) > TRUTH_TRUE ? worst(a, b) : truth_of(a == b);
    }
    decimal a = {0}, b = {0};
    enum truth state = both_numbers(reading, expr->operands, &a, &b);
    return state == TRUTH_TRUE ? truth_of(compare_sign(expr->op, decimal_compare(a, b))) : state;
}

static enum truth in_list(const struct reading *reading, const struct expr *expr) {
    size_t variable = expr->operands[0]->variable;
    const struct value *value = reading_value(reading, variable);
    const struct value *list = &reading->values[expr->operands[1]->variable];
    enum truth state = worst(compare_state(value), compare_state(list)), found = TRUTH_FALSE;
    if (state != TRUTH_TRUE)
        return state;
    for (size_t i = 0; i < list->item_count; i++) {
        if (value_is_unknown(&list->items[i]))
            found = TRUTH_OPEN;
        else if (list->items[i].state == VALUE_KNOWN &&
                 value_equal(reading->policy->variables[variable].type, value, &list->items[i]))
            return TRUTH_TRUE;
    }
    return found;
}

// Logic inside a comparison. It reads every operand, since an absent one makes the comparison absent.
static enum truth inner_logic(const struct reading *reading, const struct expr *expr) {
    enum truth state = TRUTH_FALSE, first[3] = {TRUTH_FALSE};
    size_t true_count = 0;
    for (size_t i = 0; i < expr->operand_count; i++) {
        enum truth truth = compare_truth(reading, expr->operands[i]);
        if (i < COUNT_OF(first))
            first[i] = truth;
        true_count += truth == TRUTH_TRUE;
        state = worst(state, truth);
    }
    if (state > TRUTH_TRUE)
        return state;
    if (expr->op == EXPR_IF)
        return first[0] == TRUTH_TRUE ? first[1] : first[2];
    if (expr->op == EXPR_NOT)
        return truth_of(true_count == 0);
    if (expr->op == EXPR_AND || expr->op == EXPR_TRUE)
        return truth_of(true_count == expr->operand_count);
    return truth_of(true_count > 0);
}

enum truth compare_truth(const struct reading *reading, const struct expr *comparison) {
    const struct value *value;
    switch (comparison->op) {
    case EXPR_VARIABLE:
        value = reading_value(reading, comparison->variable);
        return value->state == VALUE_KNOWN ? truth_of(value->flag) : compare_state(value);
    case EXPR_EQUAL:
    case EXPR_LESS:
    case EXPR_LESS_EQUAL:
    case EXPR_GREATER:
    case EXPR_GREATER_EQUAL:
        return compare_sides(reading, comparison);
    case EXPR_IN_LIST:
        return in_list(reading, comparison);
    case EXPR_PRESENT:
        value = &reading->values[comparison->operands[0]->variable];
        return value_is_unknown(value) ? TRUTH_OPEN : truth_of(value->state == VALUE_KNOWN);
    default:
        if (compare_is_logic(comparison))
            return inner_logic(reading, comparison);
        value = reading_value(reading, comparison->operands[0]->variable);
        return value->state == VALUE_KNOWN ? compare_test(reading->policy, comparison, value)
                                           : compare_state(value);
    }
}
