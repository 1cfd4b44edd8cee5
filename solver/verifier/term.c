#include "solver/verifier/term.h"

#include "base/utf8.h"

#include <assert.h>

static const char *const operators[] = {
    [EXPR_NOT] = "not",       [EXPR_AND] = "and",   [EXPR_OR] = "or",
    [EXPR_IF] = "ite",        [EXPR_ADD] = "+",     [EXPR_SUBTRACT] = "-",
    [EXPR_MULTIPLY] = "*",    [EXPR_DIVIDE] = "/",  [EXPR_INT_DIVIDE] = "div",
    [EXPR_MODULO] = "mod",    [EXPR_EQUAL] = "=",   [EXPR_LESS] = "<",
    [EXPR_LESS_EQUAL] = "<=", [EXPR_GREATER] = ">", [EXPR_GREATER_EQUAL] = ">=",
};

// A variable, a list's element or a literal, where a comparison takes it whole.
struct operand {
    const struct value *value;
    size_t variable, element; // NO_INDEX for a literal
};

static void write_bool(const struct term_writer *writer, const struct expr *expr);

static void put(const struct term_writer *writer, const char *text) {
    buf_add_cstr(writer->out, text);
}

static void put_truth(const struct term_writer *writer, bool holds) {
    put(writer, holds ? "true" : "false");
}

static void put_operator(const struct term_writer *writer, enum expr_op op) {
    put(writer, "(");
    put(writer, operators[op]);
}

static enum value_type type_of(const struct term_writer *writer, size_t variable) {
    return writer->symbols->scene->policy->variables[variable].type;
}

static struct operand in_view(const struct term_writer *writer, size_t variable) {
    const struct scene *scene = writer->symbols->scene;
    return (struct operand){scene_value(scene, variable), variable, scene->element[variable]};
}

static struct operand operand_of(const struct term_writer *writer, const struct expr *expr) {
    if (expr->op == EXPR_VARIABLE)
        return in_view(writer, expr->variable);
    struct value *literal = ARENA_NEW(writer->symbols->arena, struct value);
    *literal = (struct value){.state = VALUE_KNOWN, .text = expr->text};
    return (struct operand){literal, NO_INDEX, NO_INDEX};
}

static bool is_known(struct operand operand) {
    return operand.value->state == VALUE_KNOWN;
}

static str symbol_of(const struct term_writer *writer, struct operand operand) {
    return symbol_value(writer->symbols, operand.variable, operand.element, operand.value->state);
}

static void write_constant(const struct term_writer *writer, decimal number, enum expr_sort sort) {
    bool negative = decimal_sign(number) < 0;
    put(writer, negative ? "(- " : "");
    decimal_write(writer->out, negative ? decimal_negate(number) : number);
    put(writer, sort == SORT_REAL && decimal_is_integer(number) ? ".0" : "");
    put(writer, negative ? ")" : "");
}

// A text must be one that can be quoted. A number is written in `sort`.
static void write_operand(const struct term_writer *writer, struct operand operand, enum expr_sort sort) {
    if (!is_known(operand)) {
        bool widens = sort == SORT_REAL && type_of(writer, operand.variable) == TYPE_INTEGER;
        buf_printf(writer->out, widens ? "(to_real %s)" : "%s", symbol_of(writer, operand).ptr);
    } else if (sort == SORT_BOOL) {
        put_truth(writer, operand.value->flag);
    } else if (sort == SORT_TEXT) {
        symbols_quote(writer->out, operand.value->text);
    } else {
        write_constant(writer, operand.value->number, sort);
    }
}

static bool can_write(struct operand operand, enum expr_sort sort) {
    return sort != SORT_TEXT || !is_known(operand) || symbols_can_quote(operand.value->text);
}

static void write_length(const struct term_writer *writer, struct operand text) {
    if (is_known(text))
        buf_add_int(writer->out, (int64_t)utf8_length(text.value->text));
    else
        buf_add(writer->out, symbol_length(writer->symbols, symbol_of(writer, text)));
}

static void write_number(const struct term_writer *writer, const struct expr *expr, enum expr_sort sort) {
    if (expr->op == EXPR_NUMBER) {
        write_constant(writer, expr->number, sort);
    } else if (expr->op == EXPR_VARIABLE) {
        write_operand(writer, in_view(writer, expr->variable), sort);
    } else if (expr->sort == SORT_INTEGER && sort == SORT_REAL) {
        put(writer, "(to_real ");
        write_number(writer, expr, SORT_INTEGER);
        put(writer, ")");
    } else if (expr->op == EXPR_INT_DIVIDE && expr->operands[0]->sort == SORT_REAL) {
        put(writer, "(to_int ");
        write_number(writer, expr->operands[0], SORT_REAL);
        put(writer, ")");
    } else if (expr->op == EXPR_LENGTH) {
        write_length(writer, operand_of(writer, expr->operands[0]));
    } else {
        // A division by zero is as open as a symbol is.
        writer->symbols->uses += expr->op >= EXPR_DIVIDE && expr->operands[1]->op != EXPR_NUMBER;
        put_operator(writer, expr->op);
        for (size_t i = 0; i < expr->operand_count; i++) {
            put(writer, " ");
            if (expr->operands[i]->sort == SORT_BOOL)
                write_bool(writer, expr->operands[i]);
            else
                write_number(writer, expr->operands[i], expr->sort);
        }
        put(writer, ")");
    }
}

static void write_equality(const struct term_writer *writer, struct operand a, struct operand b,
                           enum expr_sort sort) {
    if (sort == SORT_TEXT && is_known(a) && is_known(b)) {
        put_truth(writer, str_eq(a.value->text, b.value->text));
        return;
    }
    if (!can_write(a, sort) || !can_write(b, sort)) {
        buf_add(writer->out, symbol_free_choice(writer->symbols));
        return;
    }
    if (sort == SORT_TEXT && is_known(a) != is_known(b))
        symbols_note_text(writer->symbols, (is_known(a) ? b : a).variable, (is_known(a) ? a : b).value->text);
    put(writer, "(= ");
    write_operand(writer, a, sort);
    put(writer, " ");
    write_operand(writer, b, sort);
    put(writer, ")");
}

static void write_membership(const struct term_writer *writer, const struct expr *expr) {
    struct operand sought = in_view(writer, expr->operands[0]->variable);
    enum expr_sort sort = expr->operands[0]->sort;
    size_t variable = expr->operands[1]->variable;
    const struct value *list = &writer->symbols->scene->facts->values[variable];
    if (list->state == VALUE_KNOWN) {
        put(writer, "(or false false");
        for (size_t i = 0; i < list->item_count; i++) {
            put(writer, " ");
            if (list->items[i].state != VALUE_ABSENT)
                write_equality(writer, sought, (struct operand){&list->items[i], variable, i},
                               sort == SORT_INTEGER ? SORT_REAL : sort);
        }
        put(writer, ")");
    } else if (can_write(sought, sort)) {
        buf_printf(writer->out, "(and (not %s) ", symbol_empty(writer->symbols, variable).ptr);
        buf_printf(writer->out, "(%s ", symbol_member(writer->symbols, variable, sought.variable).ptr);
        write_operand(writer, sought, sort);
        put(writer, "))");
    } else {
        buf_add(writer->out, symbol_free_choice(writer->symbols));
    }
}

static void write_affix(const struct term_writer *writer, enum expr_op op, str symbol, str affix) {
    if (op == EXPR_UNDER) {
        buf_printf(writer->out, "(or (= %s ", symbol.ptr);
        symbols_quote(writer->out, affix);
        put(writer, ") ");
        write_affix(writer, EXPR_STARTS_WITH, symbol,
                    affix.len == 1 ? affix : ARENA_CONCAT(writer->symbols->arena, affix, STR("/")));
        put(writer, ")");
    } else if (op == EXPR_CONTAINS) {
        buf_printf(writer->out, "(str.contains %s ", symbol.ptr);
        symbols_quote(writer->out, affix);
        put(writer, ")");
    } else {
        put(writer, op == EXPR_STARTS_WITH ? "(str.prefixof " : "(str.suffixof ");
        symbols_quote(writer->out, affix);
        buf_printf(writer->out, " %s)", symbol.ptr);
    }
}

static void write_test(const struct term_writer *writer, const struct expr *test) {
    const struct policy *policy = writer->symbols->scene->policy;
    struct operand operand = in_view(writer, test->operands[0]->variable);
    bool has_affix = test->op != EXPR_IN_REGISTRY && test->op != EXPR_MATCHES && test->op != EXPR_RAW_IP;
    enum truth truth = is_known(operand) ? scene_test(policy, test, operand.value) : TRUTH_OPEN;
    if (test->op == EXPR_IN_REGISTRY && !policy->registries[test->registry].entries.count)
        truth = TRUTH_FALSE;
    if (truth != TRUTH_OPEN) {
        put_truth(writer, truth == TRUTH_TRUE);
    } else if (is_known(operand) || (has_affix && !symbols_can_quote(test->operands[1]->text))) {
        buf_add(writer->out, symbol_free_choice(writer->symbols));
    } else if (has_affix) {
        write_affix(writer, test->op, symbol_of(writer, operand), test->operands[1]->text);
    } else {
        buf_printf(writer->out, "(%s ", symbol_test(writer->symbols, test).ptr);
        buf_printf(writer->out, "%s)", symbol_of(writer, operand).ptr);
    }
}

// A comparison or a connective, of operands that are booleans or numbers.
static void write_application(const struct term_writer *writer, const struct expr *expr) {
    enum expr_sort sort = SORT_INTEGER;
    for (size_t i = 0; i < expr->operand_count; i++)
        if (expr->operands[i]->sort != SORT_INTEGER)
            sort = expr->operands[i]->sort;
    put_operator(writer, expr->op);
    for (size_t i = 0; i < expr->operand_count; i++) {
        put(writer, " ");
        if (sort == SORT_BOOL)
            write_bool(writer, expr->operands[i]);
        else
            write_number(writer, expr->operands[i], sort);
    }
    put(writer, ")");
}

static void write_presence(const struct term_writer *writer, size_t variable) {
    const struct value *whole = &writer->symbols->scene->facts->values[variable];
    if (value_is_unknown(whole))
        buf_add(writer->out, symbol_given(writer->symbols, variable));
    else
        put_truth(writer, whole->state == VALUE_KNOWN);
}

// Of a comparison that is not void, or any part of one.
static void write_bool(const struct term_writer *writer, const struct expr *expr) {
    const struct expr **operands = expr->operands;
    if (expr->op == EXPR_TRUE || expr->op == EXPR_FALSE)
        put_truth(writer, expr->op == EXPR_TRUE);
    else if (expr->op == EXPR_VARIABLE)
        write_operand(writer, in_view(writer, expr->variable), SORT_BOOL);
    else if (expr->op == EXPR_PRESENT)
        write_presence(writer, operands[0]->variable);
    else if (expr->op == EXPR_IN_LIST)
        write_membership(writer, expr);
    else if (expr->op == EXPR_EQUAL && operands[0]->sort == SORT_TEXT)
        write_equality(writer, operand_of(writer, operands[0]), operand_of(writer, operands[1]), SORT_TEXT);
    else if (expr->op < COUNT_OF(operators))
        write_application(writer, expr);
    else
        write_test(writer, expr);
}

// Writes each way in which an unknown variable could turn out to make the comparison void.
static void write_void_cases(const struct term_writer *writer, const struct expr *expr, bool taken_whole) {
    const struct scene *scene = writer->symbols->scene;
    if (expr->op == EXPR_VARIABLE && value_is_unknown(&scene->facts->values[expr->variable])) {
        const struct variable *variable = &scene->policy->variables[expr->variable];
        if (variable->optional && scene->facts->values[expr->variable].state == VALUE_MISSING)
            buf_printf(writer->out, " (not %s)", symbol_given(writer->symbols, expr->variable).ptr);
        if (variable->is_list && !taken_whole)
            buf_printf(writer->out, " %s", symbol_empty(writer->symbols, expr->variable).ptr);
    }
    for (size_t i = 0; expr->op != EXPR_PRESENT && i < expr->operand_count; i++)
        write_void_cases(writer, expr->operands[i], expr->op == EXPR_IN_LIST && i == 1);
}

static void write_comparison(const struct term_writer *writer, const struct expr *comparison, bool negated) {
    enum truth truth = scene_compare(writer->symbols->scene, comparison);
    if (truth == TRUTH_VOID) {
        put_truth(writer, negated);
    } else if (truth == TRUTH_OPEN) {
        put(writer, "(ite (or false false");
        write_void_cases(writer, comparison, false);
        put(writer, negated ? ") true " : ") false ");
        write_bool(writer, comparison);
        put(writer, ")");
    } else if (writer->folds) {
        put_truth(writer, truth == TRUTH_TRUE);
    } else {
        write_bool(writer, comparison);
    }
}

void term_write(const struct term_writer *writer, const struct expr *condition, bool negated) {
    assert(condition->sort == SORT_BOOL);
    if (!expr_is_connective(condition)) {
        write_comparison(writer, condition, negated);
    } else if (!condition->operand_count) {
        write_bool(writer, condition);
    } else {
        put_operator(writer, condition->op);
        for (size_t i = 0; i < condition->operand_count; i++) {
            put(writer, " ");
            term_write(writer, condition->operands[i], negated != (condition->op == EXPR_NOT));
        }
        put(writer, ")");
    }
}
