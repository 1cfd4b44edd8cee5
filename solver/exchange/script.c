#include "solver/exchange/script.h"

#include "base/hex.h"
#include "base/map.h"
#include "base/terminal.h"
#include "solver/exchange/smtlib.h"
#include "solver/policy/english.h"
#include "solver/policy/registry.h"

struct script {
    struct buf *out;
    const struct policy *policy;
    struct arena *arena;
    struct map *declared;
    struct buf scratch;
};

// A line break in users' text would end the comment, so it is spelled out.
static void write_comment(struct script *script, str text) {
    buf_add_cstr(script->out, "; ");
    terminal_add(script->out, text);
    buf_add_char(script->out, '\n');
}

static const char *sort_of(enum value_type type) {
    return type == TYPE_BOOL      ? "Bool"
           : type == TYPE_INTEGER ? "Int"
           : type == TYPE_DECIMAL ? "Real"
                                  : "String";
}

static void declare_variable(struct script *script, size_t index) {
    const struct variable *variable = &script->policy->variables[index];
    struct buf *out = script->out;
    script->scratch.len = 0;
    if (variable->total != NO_INDEX)
        english_write_total(&script->scratch, script->policy, &script->policy->totals[variable->total]);
    if (variable->is_list)
        buf_add_cstr(&script->scratch, "one element of a list; the action must be permitted for each");
    if (script->scratch.len)
        write_comment(script, buf_str(&script->scratch));
    script->scratch.len = 0;
    smtlib_write_variable(&script->scratch, script->policy, index);
    const char *symbol = buf_cstr(&script->scratch);
    buf_printf(out, "(declare-const %s %s)\n", symbol, sort_of(variable->type));
    if (variable->optional)
        buf_printf(out, "(declare-const |#has %.*s| Bool)\n", STR_ARG(variable->name));
    for (size_t i = 0; i < variable->values.count; i++) {
        buf_printf(out, "%s (= %s ", i ? "" : "(assert (or false", symbol);
        smtlib_write_string(out, variable->values.items[i]);
        buf_add_cstr(out, i + 1 < variable->values.count ? ")" : ")))\n");
    }
}

static void write_entry(struct script *script, enum value_type type, str text) {
    struct registry_entry entry;
    decimal number;
    struct buf *out = script->out;
    if (!registry_read_entry(script->arena, type, text, &entry))
        return;
    buf_add_cstr(out, entry.form == ENTRY_SUBDOMAINS ? "\n  (str.suffixof " : "\n  (= ");
    if (value_type_is_number(type) && decimal_parse(entry.key, &number))
        smtlib_write_number(out, number, true);
    else
        smtlib_write_string(out, entry.key);
    buf_add_cstr(out, entry.form == ENTRY_VALUE ? " |#x|)" : " (|#host| |#x|))");
}

static void declare_function(struct script *script, const struct expr *test) {
    enum value_type type = script->policy->variables[test->operands[0]->variable].type;
    const char *sort = value_type_is_number(type) ? "Real" : sort_of(type);
    script->scratch.len = 0;
    smtlib_write_function(&script->scratch, script->policy, test);
    if (map_get(script->declared, buf_str(&script->scratch)))
        return;
    str name = arena_copy(script->arena, buf_str(&script->scratch));
    map_put(script->declared, name, script);
    if (test->op == EXPR_MATCHES)
        write_comment(script, test->text);
    if (test->op != EXPR_IN_REGISTRY) {
        buf_printf(script->out, "(declare-fun %s (%s) Bool)\n", name.ptr, sort);
        return;
    }
    struct str_list entries = script->policy->registries[test->registry].entries;
    buf_printf(script->out, "(define-fun %s ((|#x| %s)) Bool (or false false", name.ptr, sort);
    for (size_t i = 0; i < entries.count; i++)
        write_entry(script, type, entries.items[i]);
    buf_add_cstr(script->out, "))\n");
}

static void declare_functions(struct script *script, const struct expr *expr) {
    if (expr->op == EXPR_IN_REGISTRY || expr->op == EXPR_IN_LIST || expr->op == EXPR_MATCHES ||
        expr->op == EXPR_RAW_IP)
        declare_function(script, expr);
    for (size_t i = 0; i < expr->operand_count; i++)
        declare_functions(script, expr->operands[i]);
}

static void write_kinds(struct script *script, struct index_list kinds) {
    buf_add_cstr(script->out, !kinds.count ? "true" : kinds.count > 1 ? "(or " : "");
    for (size_t i = 0; i < kinds.count; i++)
        buf_printf(script->out, "%s|#is %.*s|", i ? " " : "",
                   STR_ARG(script->policy->kinds[kinds.items[i]].name));
    buf_add_cstr(script->out, kinds.count > 1 ? ")" : "");
}

static void write_rule(struct script *script, const struct rule *rule, bool assumed) {
    buf_add_char(script->out, '\n');
    write_comment(script, rule->text);
    declare_functions(script, rule->condition);
    if (assumed)
        buf_add_cstr(script->out, "(assert (=> ");
    else
        buf_printf(script->out, "(define-fun |#%s %.*s| () Bool (and ", effect_names[rule->effect],
                   STR_ARG(rule->label));
    write_kinds(script, rule->kinds);
    buf_add_char(script->out, ' ');
    smtlib_write(script->out, &(struct smtlib_style){.policy = script->policy}, rule->condition, assumed);
    buf_add_cstr(script->out, "))\n");
}

static void write_any_rule(struct script *script, const char *before, enum effect effect, const char *after) {
    buf_printf(script->out, "\n  %s(or false false", before);
    for (size_t i = 0; i < script->policy->rule_count; i++)
        if (script->policy->rules[i].effect == effect)
            buf_printf(script->out, " |#%s %.*s|", effect_names[effect],
                       STR_ARG(script->policy->rules[i].label));
    buf_printf(script->out, ")%s", after);
}

static void write_permitted(struct script *script) {
    const struct policy *policy = script->policy;
    buf_add_cstr(script->out, "\n(define-fun permitted () Bool (and\n  (or false false");
    for (size_t i = 0; i < policy->kind_count; i++)
        buf_printf(script->out, " |#is %.*s|", STR_ARG(policy->kinds[i].name));
    buf_add_char(script->out, ')');
    for (size_t i = 0; i < policy->kind_count; i++)
        if (policy->kinds[i].unspoken)
            buf_printf(script->out, "\n  (not |#is %.*s|)", STR_ARG(policy->kinds[i].name));
    write_any_rule(script, "(not ", EFFECT_FORBID, ")");
    write_any_rule(script, "(not ", EFFECT_TERMINAL, ")");
    write_any_rule(script, "(=> ", EFFECT_APPROVAL, " approved)");
    if (policy->default_deny)
        write_any_rule(script, "", EFFECT_PERMIT, "");
    buf_add_cstr(script->out, "))\n");
}

void script_write(struct buf *out, const struct policy *policy) {
    struct script script = {out, policy, arena_new(), map_new(), {0}};
    write_comment(&script, arena_printf(script.arena, "The policy %.*s, hash %s", STR_ARG(policy->name),
                                        hex_text(script.arena, digest_str(&policy->hash)).ptr));
    write_comment(&script, STR("For tests of text, cvc5 needs --strings-exp."));
    buf_add_cstr(out,
                 "(set-logic ALL)\n(declare-const approved Bool)\n(declare-fun |#host| (String) String)\n");
    for (size_t i = 0; i < policy->kind_count; i++)
        buf_printf(out, "(declare-const |#is %.*s| Bool)\n", STR_ARG(policy->kinds[i].name));
    for (size_t i = 0; i < policy->variable_count; i++)
        if (policy->variables[i].used)
            declare_variable(&script, i);
    for (size_t i = 0; i < policy->assumption_count; i++)
        write_rule(&script, &policy->assumptions[i], true);
    for (size_t i = 0; i < policy->rule_count; i++)
        write_rule(&script, &policy->rules[i], false);
    write_permitted(&script);
    buf_free(&script.scratch);
    map_free(script.declared);
    arena_free(script.arena);
}
