#include "generate.h"

static void write_expr(struct buf *out, const struct policy *policy, const struct expr *expr) {
    static const char *const names[] = {
        "true",        "false",     "",      "",        "",       "not",         "and",     "or",
        "ite",         "+",         "-",     "*",       "/",      "div",         "mod",     "length",
        "=",           "<",         "<=",    ">",       ">=",     "in-registry", "in-list", "contains",
        "starts-with", "ends-with", "under", "matches", "raw-ip", "present"};
    if (expr->op == EXPR_NUMBER) {
        decimal_write(out, expr->number);
    } else if (expr->op == EXPR_TEXT) {
        buf_printf(out, "\"%.*s\"", STR_ARG(expr->text));
    } else if (expr->op == EXPR_VARIABLE) {
        buf_add(out, policy->variables[expr->variable].name);
    } else {
        buf_printf(out, "(%s", names[expr->op]);
        for (size_t i = 0; i < expr->operand_count; i++) {
            buf_add_char(out, ' ');
            write_expr(out, policy, expr->operands[i]);
        }
        buf_add_char(out, ')');
    }
}

static void write_value(struct buf *out, const struct variable *variable, const struct value *value,
                        bool is_list, struct arena *arena) {
    static const char *const states[] = {"missing", "unreadable", "absent"};
    if (value->state != VALUE_KNOWN)
        buf_printf(out, " %s", states[value->state]);
    else if (!is_list)
        buf_printf(out, " '%.*s'", STR_ARG(value_text(arena, variable->type, value)));
    for (size_t i = 0; i < value->item_count; i++)
        write_value(out, variable, &value->items[i], false, arena);
}

const char *describe_case(const struct policy *policy, const struct facts *facts, struct arena *arena) {
    static const char *const effects[] = {"forbid", "terminal", "approval", "warn", "permit"};
    struct buf out = {0};
    buf_printf(&out, "default %s", policy->default_deny ? "deny" : "allow");
    for (size_t i = 0; i < policy->assumption_count + policy->rule_count; i++) {
        bool assumed = i >= policy->rule_count;
        const struct rule *rule = assumed ? &policy->assumptions[i - policy->rule_count] : &policy->rules[i];
        buf_printf(&out, "\n%zu %s %s ", i, policy->kinds[rule->kinds.items[0]].name.ptr,
                   assumed ? "assume" : effects[rule->effect]);
        write_expr(&out, policy, rule->condition);
    }
    for (size_t i = 0; facts && i < facts->kinds.count; i++)
        buf_printf(&out, "\nof the kind %s", policy->kinds[facts->kinds.items[i]].name.ptr);
    for (size_t i = 0; facts && i < policy->variable_count; i++) {
        buf_printf(&out, "; %.*s:", STR_ARG(policy->variables[i].name));
        write_value(&out, &policy->variables[i], &facts->values[i], policy->variables[i].is_list, arena);
    }
    const char *text = arena_cstr(arena, buf_str(&out));
    buf_free(&out);
    return text;
}
