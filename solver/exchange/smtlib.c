#include "solver/exchange/smtlib.h"

#include "base/hex.h"
#include "solver/value/ascii.h"
#include "solver/value/unicode.h"

enum { PATTERN_ID_BYTES = 8 };

static const char *const operators[] = {[EXPR_NOT] = "not",
                                        [EXPR_AND] = "and",
                                        [EXPR_OR] = "or",
                                        [EXPR_IF] = "ite",
                                        [EXPR_ADD] = "+",
                                        [EXPR_SUBTRACT] = "-",
                                        [EXPR_MULTIPLY] = "*",
                                        [EXPR_DIVIDE] = "/",
                                        [EXPR_INT_DIVIDE] = "div",
                                        [EXPR_MODULO] = "mod",
                                        [EXPR_LENGTH] = "str.len",
                                        [EXPR_EQUAL] = "=",
                                        [EXPR_LESS] = "<",
                                        [EXPR_LESS_EQUAL] = "<=",
                                        [EXPR_GREATER] = ">",
                                        [EXPR_GREATER_EQUAL] = ">=",
                                        [EXPR_CONTAINS] = "str.contains",
                                        [EXPR_STARTS_WITH] = "str.prefixof",
                                        [EXPR_ENDS_WITH] = "str.suffixof"};

// Bars do not keep a name apart from a solver's own symbols, so such a name ends with "#".
static bool is_taken(str name) {
    static const char *const taken[] = {
        "permitted", "approved", "and",    "or",        "not",     "xor",     "ite",   "distinct", "div",
        "mod",       "abs",      "rem",    "let",       "as",      "par",     "match", "forall",   "exists",
        "lambda",    "select",   "store",  "concat",    "extract", "repeat",  "tuple", "bag",      "set",
        "union",     "subset",   "member", "map",       "const",   "default", "exp",   "sin",      "cos",
        "tan",       "sec",      "csc",    "cot",       "sqrt",    "pi",      "sep",   "pto",      "wand",
        "fp",        "is",       "update", "divisible", "to_real", "to_int",  "is_int"};
    return str_index(name, taken, COUNT_OF(taken)) >= 0 || (ascii_has(name, ".@") && !ascii_has(name, " "));
}

void smtlib_write_variable(struct buf *out, const struct policy *policy, size_t variable) {
    str name = policy->variables[variable].name;
    buf_printf(out, is_taken(name) ? "|%.*s#|" : "|%.*s|", STR_ARG(name));
}

void smtlib_write_string(struct buf *out, str text) {
    buf_add_char(out, '"');
    for (size_t at = 0; at < text.len;) {
        int32_t code = unicode_next(text, &at);
        if (code < ' ' || code > '~' || code == '\\')
            buf_printf(out, "\\u{%x}", (unsigned)code);
        else
            buf_add(out, code == '"' ? STR("\"\"") : str_slice(text, at - 1, at));
    }
    buf_add_char(out, '"');
}

void smtlib_write_number(struct buf *out, decimal number, bool real) {
    bool negative = decimal_sign(number) < 0;
    buf_add_cstr(out, negative ? "(- " : "");
    decimal_write(out, negative ? decimal_negate(number) : number);
    buf_printf(out, "%s%s", real && decimal_is_integer(number) ? ".0" : "", negative ? ")" : "");
}

void smtlib_write_function(struct buf *out, const struct policy *policy, const struct expr *test) {
    if (test->op == EXPR_IN_REGISTRY) {
        buf_printf(out, "|#%s in %.*s|",
                   value_type_names[policy->variables[test->operands[0]->variable].type],
                   STR_ARG(policy->registries[test->registry].name));
    } else if (test->op == EXPR_IN_LIST) {
        buf_printf(out, "|#in %.*s|", STR_ARG(policy->variables[test->operands[1]->variable].name));
    } else if (test->op == EXPR_MATCHES) {
        struct digest hash = sha256(test->text);
        buf_add_cstr(out, "|#matches ");
        hex_write(out, str_slice(digest_str(&hash), 0, PATTERN_ID_BYTES));
        buf_add_char(out, '|');
    } else {
        buf_add_cstr(out, "|#raw ip|");
    }
}

static void write_presence(struct buf *out, const struct smtlib_style *style, size_t variable) {
    if (!style->policy->variables[variable].optional)
        buf_add_cstr(out, "true"); // an export speaks of actions whose values are known
    else if (style->write_presence)
        style->write_presence(style->context, out, variable);
    else
        buf_printf(out, "|#has %.*s|", STR_ARG(style->policy->variables[variable].name));
}

static void write_term(struct buf *out, const struct smtlib_style *style, const struct expr *expr, bool real);

static void write_under(struct buf *out, const struct smtlib_style *style, const struct expr *expr) {
    str folder = expr->operands[1]->text;
    buf_add_cstr(out, "(str.prefixof ");
    smtlib_write_string(out, folder.len > 1 ? folder : STR(""));
    out->len--;
    buf_add_cstr(out, "/\" (str.++ ");
    write_term(out, style, expr->operands[0], false);
    buf_add_cstr(out, " \"/\"))");
}

static void write_function_call(struct buf *out, const struct smtlib_style *style, const struct expr *expr) {
    buf_add_char(out, '(');
    smtlib_write_function(out, style->policy, expr);
    buf_add_char(out, ' ');
    write_term(out, style, expr->operands[0], true);
    buf_add_char(out, ')');
}

static void write_application(struct buf *out, const struct smtlib_style *style, const struct expr *expr) {
    bool real = expr->op == EXPR_DIVIDE, swapped = expr->op == EXPR_STARTS_WITH || expr->op == EXPR_ENDS_WITH;
    for (size_t i = 0; i < expr->operand_count; i++)
        real |= expr->operands[i]->sort == SORT_REAL;
    buf_printf(out, "(%s", operators[expr->op]);
    for (size_t i = 0; i < expr->operand_count; i++) {
        buf_add_char(out, ' ');
        write_term(out, style, expr->operands[swapped ? 1 - i : i], real);
    }
    buf_add_char(out, ')');
}

static bool is_test(const struct expr *expr) {
    return expr->op >= EXPR_IN_REGISTRY && expr->op != EXPR_PRESENT;
}

static void write_term(struct buf *out, const struct smtlib_style *style, const struct expr *expr,
                       bool real) {
    if (expr->op == EXPR_NUMBER) {
        smtlib_write_number(out, expr->number, real || expr->sort == SORT_REAL);
    } else if (real && expr->sort == SORT_INTEGER) {
        buf_add_cstr(out, "(to_real ");
        write_term(out, style, expr, false);
        buf_add_char(out, ')');
    } else if (expr->op == EXPR_TRUE || expr->op == EXPR_FALSE) {
        buf_add_cstr(out, expr->op == EXPR_TRUE ? "true" : "false");
    } else if (expr->op == EXPR_TEXT) {
        smtlib_write_string(out, expr->text);
    } else if (expr->op == EXPR_PRESENT) {
        write_presence(out, style, expr->operands[0]->variable);
    } else if (style->write_own &&
               (expr->op == EXPR_VARIABLE || is_test(expr) || expr->operands[0]->sort == SORT_TEXT)) {
        style->write_own(style->context, out, expr);
    } else if (expr->op == EXPR_VARIABLE) {
        smtlib_write_variable(out, style->policy, expr->variable);
    } else if (expr->op == EXPR_INT_DIVIDE && expr->operands[0]->sort == SORT_REAL) {
        buf_add_cstr(out, "(to_int ");
        write_term(out, style, expr->operands[0], true);
        buf_add_char(out, ')');
    } else if (expr->op == EXPR_UNDER) {
        write_under(out, style, expr);
    } else if (expr->op < COUNT_OF(operators) && operators[expr->op]) {
        write_application(out, style, expr);
    } else {
        write_function_call(out, style, expr);
    }
}

// The presence of each optional variable in a comparison, each after a space.
static void write_presences(struct buf *out, const struct smtlib_style *style, const struct expr *expr,
                            bool denied) {
    if (expr->op == EXPR_VARIABLE && style->policy->variables[expr->variable].optional) {
        buf_add_cstr(out, denied ? " (not " : " ");
        write_presence(out, style, expr->variable);
        buf_add_cstr(out, denied ? ")" : "");
    }
    for (size_t i = 0; expr->op != EXPR_PRESENT && i < expr->operand_count; i++)
        write_presences(out, style, expr->operands[i], denied);
}

void smtlib_write(struct buf *out, const struct smtlib_style *style, const struct expr *condition,
                  bool assumed) {
    if (condition->op >= EXPR_NOT && condition->op <= EXPR_IF) {
        buf_printf(out, "(%s", operators[condition->op]);
        for (size_t i = 0; i < condition->operand_count; i++) {
            buf_add_char(out, ' ');
            smtlib_write(out, style, condition->operands[i], assumed != (condition->op == EXPR_NOT));
        }
        buf_add_char(out, ')');
        return;
    }
    size_t start = out->len;
    buf_add_cstr(out, assumed ? "(or" : "(and");
    size_t opened = out->len;
    write_presences(out, style, condition, assumed);
    bool guarded = out->len > opened;
    out->len = guarded ? out->len : start;
    buf_add_cstr(out, guarded ? " " : "");
    write_term(out, style, condition, false);
    buf_add_cstr(out, guarded ? ")" : "");
}
