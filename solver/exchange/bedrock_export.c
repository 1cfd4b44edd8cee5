// Each rule that blocks implies (not permitted), so that Bedrock can cite it. One more rule says that nothing
// else does: from prohibitions alone no action could be shown to be permitted.
#include "base/hex.h"
#include "base/json_write.h"
#include "base/utf8.h"
#include "solver/exchange/bedrock.h"
#include "solver/exchange/bedrock_names.h"
#include "solver/value/ascii.h"

enum {
    MOST_RULES = 1500,
    MOST_VARIABLES = 600,
    MOST_TYPES = 150,
    MOST_VALUES = 150,
    LONGEST_EXPRESSION = 2048,
    LONGEST_TERM = LONGEST_EXPRESSION - 100, // leaves room for what goes around one
    ID_DIGITS = 11,
};

struct terms {
    str *items;
    size_t count;
};

struct export {
    struct bedrock_names names;
    struct arena *arena;
    struct buf rules;
    size_t rule_count, own_count; // all, and those that stand for no rule of the policy
    struct error *error;
};

str bedrock_rule_id(struct arena *arena, const struct rule *rule) {
    str label = rule->label;
    if (label.len <= ID_DIGITS && label.ptr[0] != '0' && ascii_span(label, 0, ascii_is_digit) == label.len)
        return arena_printf(arena, "R%.*s%.*s", ID_DIGITS - (int)label.len, "00000000000", STR_ARG(label));
    struct digest hash = sha256(label);
    char *id = arena_cstr(
        arena, ARENA_CONCAT(arena, STR("H"), str_slice(hex_text(arena, digest_str(&hash)), 0, ID_DIGITS)));
    for (char *digit = id; *digit; digit++)
        *digit = (char)(ascii_is_letter(*digit) ? *digit & ~0x20 : *digit);
    return str_from(id);
}

static void add_rule(struct export *export, str id, str expression, str words) {
    json_write_comma(&export->rules);
    buf_add_char(&export->rules, '{');
    json_member_string(&export->rules, "id",
                       id.len ? id : arena_printf(export->arena, "X%011zu", ++export->own_count));
    json_member_string(&export->rules, "expression", expression);
    json_member_string(&export->rules, "alternateExpression", utf8_truncate(words, LONGEST_EXPRESSION));
    buf_add_char(&export->rules, '}');
    export->rule_count++;
}

static str joined(struct arena *arena, const str *terms, size_t count) {
    if (count < 2)
        return count ? terms[0] : STR("false");
    str text = STR("(or");
    for (size_t i = 0; i < count; i++)
        text = ARENA_CONCAT(arena, text, STR(" "), terms[i]);
    return ARENA_CONCAT(arena, text, STR(")"));
}

// A term for "one of these holds" that has at most `room` bytes, by way of variables that stand for its
// parts.
static str any_of(struct export *export, struct terms terms, size_t room) {
    struct terms parts = {0};
    size_t length = strlen("(or)");
    for (size_t i = 0; i < terms.count; i++)
        length += 1 + terms.items[i].len;
    if (length <= room)
        return joined(export->arena, terms.items, terms.count);
    for (size_t from = 0, to = 0; from < terms.count; from = to) {
        for (length = 0; to < terms.count && (to == from || length + 1 + terms.items[to].len <= LONGEST_TERM);
             to++)
            length += 1 + terms.items[to].len;
        str name = bedrock_names_declare(&export->names,
                                         arena_printf(export->arena, "part %zu", export->own_count + 1),
                                         "BOOL", STR(BEDROCK_DERIVED "a part of a long rule."));
        add_rule(export, STR(""),
                 ARENA_CONCAT(export->arena, STR("(= "), name, STR(" "),
                              joined(export->arena, terms.items + from, to - from), STR(")")),
                 STR("A part of a long rule."));
        *ARENA_PUSH(export->arena, parts.items, parts.count) = name;
    }
    return any_of(export, parts, room);
}

static str is_kind(struct export *export, size_t kind) {
    return ARENA_CONCAT(export->arena, STR("(= action_kind "), export->names.kinds[kind], STR(")"));
}

// When the rule takes effect; for an assumption, that it holds.
static bool term_of(struct export *export, const struct rule *rule, bool assumed, str *term) {
    struct arena *arena = export->arena;
    struct smtlib_style style = bedrock_names_style(&export->names);
    struct buf condition = {0};
    struct terms kinds = {0};
    smtlib_write(&condition, &style, rule->condition, assumed);
    *term = arena_copy(arena, buf_str(&condition));
    buf_free(&condition);
    for (size_t i = 0; i < rule->kinds.count; i++)
        *ARENA_PUSH(arena, kinds.items, kinds.count) = is_kind(export, rule->kinds.items[i]);
    if (kinds.count) {
        str scope = any_of(export, kinds, LONGEST_TERM / 2);
        *term =
            rule->condition->op == EXPR_TRUE && !assumed
                ? scope
                : ARENA_CONCAT(arena, assumed ? STR("(=> ") : STR("(and "), scope, STR(" "), *term, STR(")"));
    }
    if (!assumed && rule->effect == EFFECT_APPROVAL)
        *term = ARENA_CONCAT(arena, STR("(and "), *term, STR(" (not "),
                             bedrock_names_approved(&export->names), STR("))"));
    return term->len <= LONGEST_TERM ||
           error_set(export->error, "%s %.*s needs %zu characters, and Bedrock has room for %d; split it",
                     assumed ? "assumption" : "rule", STR_ARG(rule->label), term->len, LONGEST_TERM);
}

static void add_ban(struct export *export, str id, str term, str words, struct terms *bans) {
    add_rule(export, id, ARENA_CONCAT(export->arena, STR("(=> "), term, STR(" (not permitted))")), words);
    *ARENA_PUSH(export->arena, bans->items, bans->count) = term;
}

static bool add_rules(struct export *export, const struct policy *policy) {
    struct terms bans = {0}, permits = {0}, unknown = {0};
    str term;
    for (size_t i = 0; i < policy->assumption_count; i++) {
        if (!term_of(export, &policy->assumptions[i], true, &term))
            return false;
        add_rule(export, STR(""), term, policy->assumptions[i].text);
    }
    for (size_t i = 0; i < policy->rule_count; i++) {
        const struct rule *rule = &policy->rules[i];
        if (rule->effect == EFFECT_WARN || (rule->effect == EFFECT_PERMIT && !policy->default_deny))
            continue;
        if (!term_of(export, rule, false, &term))
            return false;
        if (rule->effect == EFFECT_PERMIT)
            *ARENA_PUSH(export->arena, permits.items, permits.count) = term;
        else
            add_ban(export, bedrock_rule_id(export->arena, rule), term, rule->text, &bans);
    }
    for (size_t i = 0; i <= policy->kind_count; i++)
        if (i == policy->kind_count || policy->kinds[i].unspoken)
            *ARENA_PUSH(export->arena, unknown.items, unknown.count) = is_kind(export, i);
    add_ban(export, STR(""), any_of(export, unknown, LONGEST_TERM),
            STR("An action of any other kind is not permitted."), &bans);
    if (policy->default_deny)
        add_ban(
            export, STR(""),
            ARENA_CONCAT(export->arena, STR("(not "), any_of(export, permits, LONGEST_TERM - 6), STR(")")),
            STR("An action that no rule permits is not permitted."), &bans);
    add_rule(export, STR(""),
             ARENA_CONCAT(export->arena, STR("(=> (not "), any_of(export, bans, LONGEST_TERM),
                          STR(") permitted)")),
             STR(BEDROCK_CLOSING));
    return true;
}

static bool fits(struct export *export, size_t count, size_t most, const char *what) {
    return count <= most ||
           error_set(export->error, "the definition needs %zu %s, and Bedrock takes %zu", count, what, most);
}

bool bedrock_export(struct buf *out, const struct policy *policy, struct error *error) {
    struct export export = {.arena = arena_new(), .error = error};
    struct bedrock_names *names = &export.names;
    bedrock_names_open(names, export.arena, policy);
    bool fit = add_rules(&export, policy) && fits(&export, export.rule_count, MOST_RULES, "rules") &&
               fits(&export, names->variable_count, MOST_VARIABLES, "variables") &&
               fits(&export, names->type_count, MOST_TYPES, "types") &&
               fits(&export, names->most_values, MOST_VALUES, "values in one type");
    if (fit)
        buf_printf(out, "{\"version\":\"1.0\",\n\"types\":[%s],\n\"variables\":[%s],\n\"rules\":[%s]}\n",
                   buf_cstr(&names->types), buf_cstr(&names->variables), buf_cstr(&export.rules));
    buf_free(&export.rules);
    bedrock_names_close(names);
    arena_free(export.arena);
    return fit;
}
