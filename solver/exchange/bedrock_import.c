// A definition's rules are axioms, and an action claims one variable to be true. What breaks a rule when the
// claim is true is forbidden. What breaks one when it is false proves the claim, and is permitted. The rules
// are compiled as SMT-LIB first, and then put into English where that compiles to the same.
#include "base/yaml_write.h"
#include "solver/exchange/bedrock.h"
#include "solver/exchange/bedrock_terms.h"
#include "solver/exchange/smtlib.h"
#include "solver/policy/english.h"
#include "solver/value/ascii.h"

#define PERMITS "-permits"

struct import {
    struct arena *arena;
    const struct json *types, *variables, *rules;
    struct bedrock_terms terms;
    struct buf vocabulary, draft;
    str *originals; // each rule of the draft as it stands there
    size_t original_count;
    struct error *error;
};

static bool read_definition(struct import *import, str text) {
    const struct json *root = json_parse(import->arena, text, import->error);
    if (!root)
        return false;
    root = json_get(root, "policyDefinition") ? json_get(root, "policyDefinition") : root;
    const struct json *version = json_get(root, "version");
    import->types = json_get(root, "types");
    import->variables = json_get(root, "variables");
    import->rules = json_get(root, "rules");
    if (!json_is(import->variables, JSON_ARRAY) || !json_is(import->rules, JSON_ARRAY))
        return error_set(import->error, "this is no policy definition: it needs \"variables\" and \"rules\"");
    return !version || str_is(version->text, "1.0") || str_is(version->text, "1") ||
           error_set(import->error, "the definition's version is \"%.*s\", and only 1.0 is read",
                     STR_ARG(version->text));
}

static const struct json *named(const struct json *list, str name) {
    const struct json *item = json_first(list);
    while (item && !str_eq(json_string(json_get(item, "name")), name))
        item = item->next;
    return item;
}

static bool choose_claim(struct import *import, str wanted) {
    str claim = wanted.len ? wanted : STR("permitted");
    bool is_flag = str_eq_nocase(json_string(json_get(named(import->variables, claim), "type")), STR("BOOL"));
    import->terms.claim = is_flag ? claim : STR("");
    return is_flag || !wanted.len ||
           error_set(import->error, "the definition has no BOOL called \"%.*s\"", STR_ARG(wanted));
}

static bool write_type(struct import *import, str name, str type) {
    static const char *const ours[][2] = {
        {"BOOL", "bool"}, {"INT", "integer"}, {"NUMBER", "decimal"}, {"REAL", "decimal"}};
    struct buf *out = &import->vocabulary;
    const struct json *values = json_first(json_get(named(import->types, type), "values"));
    for (size_t i = 0; !values && i < COUNT_OF(ours); i++) {
        if (str_eq_nocase(type, str_from(ours[i][0]))) {
            buf_printf(out, "        type: %s\n", ours[i][1]);
            return true;
        }
    }
    if (!values)
        return error_set(import->error, "the variable \"%.*s\" has the type \"%.*s\", which is not defined",
                         STR_ARG(name), STR_ARG(type));
    buf_add_cstr(out, "        type: enum\n        values: [");
    for (; values; values = values->next) {
        yaml_write_text(out, json_string(json_get(values, "value")));
        buf_add_cstr(out, values->next ? ", " : "]\n");
    }
    return true;
}

static bool write_variable(struct import *import, const struct json *variable) {
    struct buf *out = &import->vocabulary;
    str name = json_string(json_get(variable, "name")),
        description = json_string(json_get(variable, "description"));
    if (name.len && str_eq(name, import->terms.claim))
        return true;
    if (str_starts_with(description, STR(BEDROCK_DERIVED))) {
        map_put(import->terms.definitions, name, ARENA_NEW(import->arena, str));
        return true;
    }
    buf_add_cstr(out, "      ");
    yaml_write_text(out, name);
    buf_add_cstr(out, ":\n");
    if (!write_type(import, name, json_string(json_get(variable, "type"))))
        return false;
    buf_add_cstr(out,
                 str_starts_with(description, STR(BEDROCK_GIVEN)) ? "        trusted: " : "        arg: ");
    yaml_write_text(out, name);
    if (description.len) {
        buf_add_cstr(out, "\n        describe: ");
        yaml_write_text(out, description);
    }
    buf_add_char(out, '\n');
    return true;
}

static bool write_vocabulary(struct import *import, const struct bedrock_import *options) {
    struct buf *out = &import->vocabulary;
    buf_add_cstr(
        out,
        "# From an Amazon Bedrock policy definition. An agent supplies every `arg`: make what it must not\n"
        "# choose `trusted`, or a total.\npolicy: ");
    yaml_write_text(out, options->name);
    buf_add_cstr(out, "\nactions:\n  checked action:\n    tools: [");
    for (size_t i = 0; i < options->tools.count; i++) {
        buf_add_cstr(out, i ? ", " : "");
        yaml_write_text(out, options->tools.items[i]);
    }
    buf_add_cstr(out, "]\n    variables:\n");
    for (const struct json *variable = import->variables->first; variable; variable = variable->next)
        if (!write_variable(import, variable))
            return false;
    return true;
}

static bool draft_rule(struct import *import, str id, str expression) {
    struct buf terms[2] = {0};
    bool written = id.len && ascii_span(id, 0, ascii_is_alnum) == id.len;
    if (!written)
        error_format(import->error, "its id must be letters and digits");
    for (size_t denied = 0; written && denied < 2; denied++) {
        import->terms.claim_holds = !denied;
        written = bedrock_terms_write(&terms[denied], &import->terms, expression, import->error);
        if (denied && str_eq(buf_str(&terms[0]), buf_str(&terms[1])))
            break;
        *ARENA_PUSH(import->arena, import->originals, import->original_count) =
            arena_copy(import->arena, buf_str(&terms[denied]));
        buf_printf(&import->draft, "  Rule %.*s%s: %s\n", STR_ARG(id), denied ? PERMITS : "",
                   buf_cstr(&terms[denied]));
    }
    buf_free(&terms[0]);
    buf_free(&terms[1]);
    return written || error_wrap(import->error, "rule \"%.*s\"", STR_ARG(id));
}

static bool write_draft(struct import *import) {
    const struct json **kept = NULL;
    size_t count = 0;
    for (const struct json *rule = import->rules->first; rule; rule = rule->next)
        if (!bedrock_terms_define(&import->terms, json_string(json_get(rule, "expression"))) &&
            !str_is(json_string(json_get(rule, "alternateExpression")), BEDROCK_CLOSING))
            *ARENA_PUSH(import->arena, kept, count) = rule;
    buf_printf(&import->draft, "%srules: |\n", buf_cstr(&import->vocabulary));
    for (size_t i = 0; i < count; i++)
        if (!draft_rule(import, json_string(json_get(kept[i], "id")),
                        json_string(json_get(kept[i], "expression"))))
            return false;
    return count || error_set(import->error, "the definition has no rules");
}

// A rule that can never take effect is left out. The SMT-LIB escape only forbids, so a permit needs English.
static bool write_rules(struct buf *out, const struct import *import, const struct policy *draft,
                        bool in_english) {
    size_t count = 0, permits = 0;
    buf_printf(out, "%.*srules: |\n", STR_ARG(buf_str(&import->vocabulary)));
    for (size_t i = 0; i < draft->rule_count; i++) {
        struct rule rule = draft->rules[i];
        if (rule.condition->op == EXPR_FALSE)
            continue;
        rule.kinds.count = 0;
        rule.effect = str_ends_with(rule.label, STR(PERMITS)) ? EFFECT_PERMIT : EFFECT_FORBID;
        buf_printf(out, "  Rule %.*s: ", STR_ARG(rule.label));
        if (rule.condition->op == EXPR_TRUE || (in_english && english_can_say(rule.condition)))
            english_write_rule(out, draft, &rule);
        else if (rule.effect == EFFECT_FORBID)
            buf_add(out, import->originals[i]);
        else
            return error_set(import->error,
                             "rule %.*s: a rule that permits must be English, and this one cannot be put so",
                             STR_ARG(rule.label));
        buf_add_char(out, '\n');
        count++;
        permits += rule.effect == EFFECT_PERMIT;
    }
    buf_add_cstr(out, permits ? "default: deny\n" : "");
    return count ||
           error_set(import->error, "no rule can ever take effect, so the policy would allow everything");
}

static void write_meaning(struct buf *out, const struct policy *policy) {
    for (size_t i = 0; i < policy->rule_count; i++)
        if (policy->rules[i].condition->op != EXPR_FALSE)
            smtlib_write(out, &(struct smtlib_style){.policy = policy}, policy->rules[i].condition, false);
}

// A variable may be called "not" or "plus", and then its English means something else.
static bool means_the_same(str text, const struct policy *draft) {
    struct error ignored;
    struct buf before = {0}, after = {0};
    struct policy *policy = policy_compile("imported.yaml", text, &ignored);
    write_meaning(&before, draft);
    if (policy)
        write_meaning(&after, policy);
    bool same = policy && str_eq(buf_str(&before), buf_str(&after));
    buf_free(&before);
    buf_free(&after);
    policy_free(policy);
    return same;
}

static bool write_policy(struct buf *out, struct import *import) {
    struct policy *draft = policy_compile("as a policy", buf_str(&import->draft), import->error);
    size_t start = out->len;
    bool written = draft && write_rules(out, import, draft, true);
    if (written && !means_the_same(str_slice(buf_str(out), start, out->len), draft)) {
        out->len = start;
        written = write_rules(out, import, draft, false);
    }
    policy_free(draft);
    return written;
}

bool bedrock_import(struct buf *out, str definition, const struct bedrock_import *options,
                    struct error *error) {
    struct import import = {.arena = arena_new(), .error = error};
    import.terms = (struct bedrock_terms){.arena = import.arena, .definitions = map_new()};
    bool imported = read_definition(&import, definition) && choose_claim(&import, options->claim) &&
                    write_vocabulary(&import, options) && write_draft(&import) && write_policy(out, &import);
    buf_free(&import.vocabulary);
    buf_free(&import.draft);
    map_free(import.terms.definitions);
    arena_free(import.arena);
    return imported;
}
