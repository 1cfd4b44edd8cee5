#include "solver/verifier/scene.h"

#include "base/utf8.h"
#include "solver/value/pattern.h"

#include <assert.h>

static bool is_of_kind(const struct scene *scene, size_t kind) {
    for (size_t i = 0; i < scene->facts->kinds.count; i++)
        if (scene->facts->kinds.items[i] == kind)
            return true;
    return kind == EVERY_KIND;
}

static bool is_of_any(const struct scene *scene, struct index_list kinds) {
    for (size_t i = 0; i < kinds.count; i++)
        if (is_of_kind(scene, kinds.items[i]))
            return true;
    return kinds.count == 0;
}

bool scene_has_rule(const struct scene *scene, const struct rule *rule) {
    return rule->effect != EFFECT_WARN && !(rule->effect == EFFECT_APPROVAL && scene->approved) &&
           is_of_any(scene, rule->kinds);
}

static bool has_variable(const struct scene *scene, const struct variable *variable) {
    for (size_t i = 0; i < variable->source_count; i++)
        if (is_of_kind(scene, variable->sources[i].kind))
            return true;
    return variable->source_count == 0;
}

bool scene_has_assumption(const struct scene *scene, const struct rule *assumption) {
    for (size_t i = 0; i < assumption->variables.count; i++)
        if (!has_variable(scene, &scene->policy->variables[assumption->variables.items[i]]))
            return false;
    return is_of_any(scene, assumption->kinds);
}

const struct value *scene_value(const struct scene *scene, size_t variable) {
    static const struct value absent = {.state = VALUE_ABSENT}, unseen = {.state = VALUE_UNREADABLE};
    const struct value *whole = &scene->facts->values[variable];
    if (whole->state != VALUE_KNOWN || !scene->policy->variables[variable].is_list)
        return whole;
    if (!whole->item_count)
        return &absent;
    return scene->element ? &whole->items[scene->element[variable]] : &unseen;
}

bool expr_is_connective(const struct expr *expr) {
    return expr->op == EXPR_TRUE || expr->op == EXPR_FALSE || expr->op == EXPR_NOT || expr->op == EXPR_AND ||
           expr->op == EXPR_OR || expr->op == EXPR_IF;
}

static enum truth truth_of(bool holds) {
    return holds ? TRUTH_TRUE : TRUTH_FALSE;
}

static enum truth match(const struct pattern *pattern, str text) {
    size_t position = 0;
    str found;
    enum pattern_result result = pattern_find(pattern, text, &position, &found);
    return result == PATTERN_GAVE_UP ? TRUTH_OPEN : truth_of(result == PATTERN_MATCH);
}

enum truth scene_test(const struct policy *policy, const struct expr *test, const struct value *value) {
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
    case EXPR_MATCHES:
        return match(test->pattern, value->text);
    default:
        assert(test->op == EXPR_RAW_IP);
        return truth_of(value->raw_ip);
    }
}

// One comparison being worked out. Every operand is visited, so that no absent variable is missed; once a
// flag is set, the values mean nothing.
struct reading {
    const struct scene *scene;
    bool is_void, is_open;
};

static bool read_bool(struct reading *reading, const struct expr *expr);

// NULL unless the value is known.
static const struct value *note(struct reading *reading, const struct value *value) {
    reading->is_void |= value->state == VALUE_ABSENT;
    reading->is_open |= value_is_unknown(value);
    return value->state == VALUE_KNOWN ? value : NULL;
}

static const struct value *read_variable(struct reading *reading, const struct expr *expr) {
    return note(reading, scene_value(reading->scene, expr->variable));
}

static str read_text(struct reading *reading, const struct expr *expr) {
    if (expr->op == EXPR_TEXT)
        return expr->text;
    const struct value *value = read_variable(reading, expr);
    return value ? value->text : STR("");
}

// SMT-LIB's remainder is never negative.
static decimal remainder_of(decimal a, decimal b) {
    __int128 rest = a.units % b.units;
    return (decimal){rest >= 0 ? rest : b.units > 0 ? rest + b.units : rest - b.units};
}

static bool calculate(enum expr_op op, decimal a, decimal b, decimal *result) {
    if (op == EXPR_ADD)
        return decimal_add(a, b, result);
    if (op == EXPR_SUBTRACT)
        return decimal_subtract(a, b, result);
    if (op == EXPR_MULTIPLY)
        return decimal_multiply(a, b, result);
    if (!decimal_sign(b) || !decimal_is_integer(b))
        return false;
    if (op == EXPR_MODULO) {
        *result = remainder_of(a, b);
        return true;
    }
    if (op == EXPR_INT_DIVIDE && !decimal_subtract(a, remainder_of(a, b), &a))
        return false;
    __int128 divisor = b.units / DECIMAL_SCALE;
    result->units = a.units / divisor;
    return a.units % divisor == 0;
}

static decimal read_number(struct reading *reading, const struct expr *expr) {
    const struct expr **operands = expr->operands;
    decimal result = {0};
    if (expr->op == EXPR_NUMBER)
        return expr->number;
    if (expr->op == EXPR_VARIABLE) {
        const struct value *value = read_variable(reading, expr);
        return value ? value->number : result;
    }
    if (expr->op == EXPR_LENGTH)
        return decimal_from_int((int64_t)utf8_length(read_text(reading, operands[0])));
    if (expr->op == EXPR_IF) {
        decimal then = read_number(reading, operands[1]), otherwise = read_number(reading, operands[2]);
        return read_bool(reading, operands[0]) ? then : otherwise;
    }
    decimal a = read_number(reading, operands[0]), b = read_number(reading, operands[1]);
    if (calculate(expr->op, a, b, &result))
        return result;
    reading->is_open = true;
    return (decimal){0};
}

static int read_order(struct reading *reading, const struct expr *expr) {
    const struct expr *a = expr->operands[0], *b = expr->operands[1];
    if (a->sort == SORT_BOOL)
        return read_bool(reading, a) != read_bool(reading, b);
    if (a->sort == SORT_TEXT)
        return !str_eq(read_text(reading, a), read_text(reading, b));
    return decimal_compare(read_number(reading, a), read_number(reading, b));
}

static bool read_membership(struct reading *reading, const struct expr *expr) {
    const struct value *sought = read_variable(reading, expr->operands[0]);
    const struct value *list = note(reading, &reading->scene->facts->values[expr->operands[1]->variable]);
    enum value_type type = reading->scene->policy->variables[expr->operands[0]->variable].type;
    bool found = false;
    for (size_t i = 0; sought && list && i < list->item_count; i++) {
        reading->is_open |= value_is_unknown(&list->items[i]);
        found |= list->items[i].state == VALUE_KNOWN && value_equal(type, sought, &list->items[i]);
    }
    return found;
}

static bool read_connective(struct reading *reading, const struct expr *expr) {
    size_t holding = 0;
    if (expr->op == EXPR_IF) {
        bool then = read_bool(reading, expr->operands[1]), otherwise = read_bool(reading, expr->operands[2]);
        return read_bool(reading, expr->operands[0]) ? then : otherwise;
    }
    for (size_t i = 0; i < expr->operand_count; i++)
        holding += read_bool(reading, expr->operands[i]);
    return expr->op == EXPR_TRUE || (expr->op == EXPR_NOT && !holding) || (expr->op == EXPR_OR && holding) ||
           (expr->op == EXPR_AND && holding == expr->operand_count);
}

static bool read_bool(struct reading *reading, const struct expr *expr) {
    const struct value *value;
    switch (expr->op) {
    case EXPR_EQUAL:
        return read_order(reading, expr) == 0;
    case EXPR_LESS:
        return read_order(reading, expr) < 0;
    case EXPR_LESS_EQUAL:
        return read_order(reading, expr) <= 0;
    case EXPR_GREATER:
        return read_order(reading, expr) > 0;
    case EXPR_GREATER_EQUAL:
        return read_order(reading, expr) >= 0;
    case EXPR_IN_LIST:
        return read_membership(reading, expr);
    case EXPR_VARIABLE:
        value = read_variable(reading, expr);
        return value && value->flag;
    case EXPR_PRESENT:
        value = &reading->scene->facts->values[expr->operands[0]->variable];
        reading->is_open |= value_is_unknown(value);
        return value->state == VALUE_KNOWN;
    default:
        if (expr_is_connective(expr))
            return read_connective(reading, expr);
        value = read_variable(reading, expr->operands[0]);
        enum truth truth = value ? scene_test(reading->scene->policy, expr, value) : TRUTH_FALSE;
        reading->is_open |= truth == TRUTH_OPEN;
        return truth == TRUTH_TRUE;
    }
}

enum truth scene_compare(const struct scene *scene, const struct expr *comparison) {
    struct reading reading = {.scene = scene};
    bool holds = read_bool(&reading, comparison);
    return reading.is_void ? TRUTH_VOID : reading.is_open ? TRUTH_OPEN : truth_of(holds);
}
