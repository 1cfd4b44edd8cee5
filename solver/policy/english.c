#include "solver/policy/english.h"

#include "base/duration.h"
#include "base/zone.h"

const char *const effect_names[EFFECT_PERMIT + 1] = {"forbid", "terminal", "approval", "warn", "permit"};

// What stands between the operands, and the same when it is denied.
static const char *const wordings[EXPR_PRESENT + 1][2] = {
    [EXPR_AND] = {" and "},
    [EXPR_OR] = {" or "},
    [EXPR_ADD] = {" plus "},
    [EXPR_SUBTRACT] = {" minus "},
    [EXPR_MULTIPLY] = {" times "},
    [EXPR_DIVIDE] = {" divided by "},
    [EXPR_INT_DIVIDE] = {" div "},
    [EXPR_MODULO] = {" modulo "},
    [EXPR_VARIABLE] = {" is true", " is false"},
    [EXPR_EQUAL] = {" is ", " is not "},
    [EXPR_LESS] = {" is less than ", " is not less than "},
    [EXPR_LESS_EQUAL] = {" is at most ", " is not at most "},
    [EXPR_GREATER] = {" exceeds ", " does not exceed "},
    [EXPR_GREATER_EQUAL] = {" is at least ", " is not at least "},
    [EXPR_IN_REGISTRY] = {" is in the ", " is not in the "},
    [EXPR_IN_LIST] = {" is in ", " is not in "},
    [EXPR_CONTAINS] = {" contains ", " does not contain "},
    [EXPR_STARTS_WITH] = {" starts with ", " does not start with "},
    [EXPR_ENDS_WITH] = {" ends with ", " does not end with "},
    [EXPR_UNDER] = {" is under ", " is not under "},
    [EXPR_MATCHES] = {" matches ", " does not match "},
    [EXPR_RAW_IP] = {" is a raw IP address", " is not a raw IP address"},
    [EXPR_PRESENT] = {" is present", " is missing"},
};

static void write_quoted(struct buf *out, str text) {
    buf_add_char(out, '"');
    for (size_t i = 0; i < text.len; i++)
        buf_add(out, text.ptr[i] == '"' ? STR("\"\"") : str_slice(text, i, i + 1));
    buf_add_char(out, '"');
}

static int binding_of(const struct expr *expr) {
    if (expr->op == EXPR_AND || expr->op == EXPR_OR || expr->op == EXPR_IF)
        return 0;
    if (expr->sort == SORT_BOOL && expr->op != EXPR_VARIABLE)
        return 1;
    if (expr->op == EXPR_ADD || expr->op == EXPR_SUBTRACT)
        return 2;
    return expr->op >= EXPR_MULTIPLY && expr->op <= EXPR_MODULO ? 3 : 4;
}

static void write_value(struct buf *out, const struct policy *policy, const struct expr *expr, int binding);

static void write_arithmetic(struct buf *out, const struct policy *policy, const struct expr *expr) {
    if (expr->op == EXPR_LENGTH) {
        buf_add_cstr(out, "the length of ");
        write_value(out, policy, expr->operands[0], 0);
        return;
    }
    write_value(out, policy, expr->operands[0], binding_of(expr));
    buf_add_cstr(out, wordings[expr->op][0]);
    write_value(out, policy, expr->operands[1], binding_of(expr) + 1);
}

// In parentheses when it binds more loosely than its place needs.
static void write_value(struct buf *out, const struct policy *policy, const struct expr *expr, int binding) {
    bool enclosed = binding_of(expr) < binding;
    buf_add_cstr(out, enclosed ? "(" : "");
    if (expr->op == EXPR_NUMBER)
        decimal_write(out, expr->number);
    else if (expr->op == EXPR_TEXT)
        write_quoted(out, expr->text);
    else if (expr->op == EXPR_VARIABLE)
        buf_printf(out, "the %.*s", STR_ARG(policy->variables[expr->variable].name));
    else if (expr->sort == SORT_BOOL || expr->op == EXPR_IF)
        english_write(out, policy, expr);
    else
        write_arithmetic(out, policy, expr);
    buf_add_cstr(out, enclosed ? ")" : "");
}

static void write_comparison(struct buf *out, const struct policy *policy, const struct expr *expr,
                             bool denied) {
    write_value(out, policy, expr->op == EXPR_VARIABLE ? expr : expr->operands[0], 2);
    buf_add_cstr(out, wordings[expr->op][denied]);
    if (expr->op == EXPR_IN_REGISTRY)
        buf_add(out, policy->registries[expr->registry].name);
    else if (expr->op == EXPR_MATCHES)
        write_quoted(out, expr->text);
    else if (expr->operand_count == 2)
        write_value(out, policy, expr->operands[1], 2);
}

static void write_part(struct buf *out, const struct policy *policy, const char *before,
                       const struct expr *part) {
    buf_add_cstr(out, before);
    if (part->op == EXPR_VARIABLE && part->sort == SORT_BOOL)
        write_comparison(out, policy, part, false);
    else
        write_value(out, policy, part, 1);
}

void english_write(struct buf *out, const struct policy *policy, const struct expr *expr) {
    static const char *const if_words[] = {"if ", " then ", " else "};
    const struct expr *const *operands = expr->operands;
    if (expr->op == EXPR_TRUE || expr->op == EXPR_FALSE) {
        buf_add_cstr(out, expr->op == EXPR_TRUE ? "true" : "false");
    } else if (expr->op == EXPR_NOT) {
        if (wordings[operands[0]->op][1])
            write_comparison(out, policy, operands[0], true);
        else
            write_part(out, policy, "not ", operands[0]);
    } else if (binding_of(expr) == 0) {
        for (size_t i = 0; i < expr->operand_count; i++)
            write_part(out, policy,
                       expr->op == EXPR_IF ? if_words[i % 3]
                       : i                 ? wordings[expr->op][0]
                                           : "",
                       operands[i]);
    } else if (expr->sort == SORT_BOOL) {
        write_comparison(out, policy, expr, false);
    } else {
        write_value(out, policy, expr, 0);
    }
}

static void write_kinds(struct buf *out, const struct policy *policy, struct index_list kinds) {
    for (size_t i = 0; i < kinds.count; i++)
        buf_printf(out, "%s%.*s", i ? " or " : "", STR_ARG(policy->kinds[kinds.items[i]].name));
}

void english_write_rule(struct buf *out, const struct policy *policy, const struct rule *rule) {
    static const char *const predicates[] = {[EFFECT_FORBID] = "is not permitted",
                                             [EFFECT_TERMINAL] = "is terminally blocked",
                                             [EFFECT_APPROVAL] = "requires human approval",
                                             [EFFECT_WARN] = "gets a warning",
                                             [EFFECT_PERMIT] = "is permitted"};
    bool always = rule->condition->op == EXPR_TRUE;
    if (!always) {
        buf_add_cstr(out, "If ");
        english_write(out, policy, rule->condition);
    }
    buf_add_cstr(out, always ? "Every " : ", then the ");
    write_kinds(out, policy, rule->kinds);
    buf_printf(out, "%s %s.", rule->kinds.count ? "" : "action", predicates[rule->effect]);
}

static void write_window(struct buf *out, const struct policy *policy, const struct total *total) {
    static const char *const periods[] = {
        [WINDOW_DAY] = "day", [WINDOW_WEEK] = "week", [WINDOW_MONTH] = "month"};
    if (total->window == WINDOW_ROLLING) {
        struct arena *arena = arena_new();
        buf_printf(out, ", in the last %s", duration_text(arena, total->window_ms).ptr);
        arena_free(arena);
    } else if (total->window != WINDOW_RUN) {
        buf_printf(out, ", in the calendar %s (%.*s)", periods[total->window],
                   STR_ARG(zone_name(policy->zone)));
    }
}

void english_write_total(struct buf *out, const struct policy *policy, const struct total *total) {
    if (total->summed == NO_INDEX) {
        buf_add_cstr(out, "the number of earlier allowed actions of the kind ");
        write_kinds(out, policy, total->kinds);
    } else {
        buf_printf(out, "the sum of the %.*s over earlier allowed actions",
                   STR_ARG(policy->variables[total->summed].name));
    }
    buf_printf(out, "%s%s", total->per_agent ? ", per agent" : "", total->per_run ? ", per run" : "");
    for (size_t i = 0; i < total->per_variables.count; i++)
        buf_printf(out, ", per %.*s", STR_ARG(policy->variables[total->per_variables.items[i]].name));
    if (!total->per_agent && !total->per_run && !total->per_variables.count)
        buf_add_cstr(out, ", for all agents together");
    write_window(out, policy, total);
}

bool english_can_say(const struct expr *expr) {
    if (expr->op == EXPR_IF || expr->op == EXPR_INT_DIVIDE || expr->op == EXPR_TRUE ||
        expr->op == EXPR_FALSE || (expr->op == EXPR_EQUAL && expr->operands[0]->sort == SORT_BOOL))
        return false;
    for (size_t i = 0; i < expr->operand_count; i++)
        if (!english_can_say(expr->operands[i]))
            return false;
    return true;
}
