// The rules and the assumptions: a block of text, a list, or a map from label to sentence.
#include "base/utf8.h"
#include "solver/policy/grammar/tree.h"
#include "solver/policy/load/passage.h"
#include "solver/policy/load/sections.h"

enum { MOST_QUOTED_BYTES = 300 };

struct section {
    struct loader *loader;
    enum sentence_form form;
    struct rule **rules;
    size_t *count;
    struct map *labels; // to the rule's line
};

static bool fail_sentence(struct section *section, const struct passage *passage,
                          const struct labelled *sentence, size_t at, const char *cause) {
    struct yaml place = passage_place(passage, sentence->text.ptr + at);
    str text = str_trim(sentence->text), shown = utf8_truncate(text, MOST_QUOTED_BYTES);
    return loader_fail(section->loader, &place, "%s %.*s: %s [%.*s%s]",
                       section->form == SENTENCE_RULE ? "rule" : "assumption", STR_ARG(sentence->label),
                       cause, STR_ARG(shown), shown.len < text.len ? "..." : "");
}

static bool claim_label(struct section *section, const struct labelled *sentence, struct error *error) {
    if (map_count(section->labels) == POLICY_MAX_RULES)
        return error_set(error, "this is over the limit of %d", POLICY_MAX_RULES);
    void **slot = map_slot(section->labels, sentence->label);
    if (*slot)
        return error_set(error, "line %d has this label already", *(int *)*slot);
    int *line = *slot = ARENA_NEW(section->loader->arena, int);
    *line = sentence->line;
    return true;
}

static bool add_rule(struct section *section, struct rule rule, struct error *error) {
    if (!grammar_scope(&section->loader->grammar, &rule, error))
        return false;
    *ARENA_PUSH(section->loader->arena, *section->rules, *section->count) = rule;
    return true;
}

static bool add_rules(struct section *section, const struct labelled *sentence, const struct sentence *parsed,
                      struct error *error) {
    struct loader *loader = section->loader;
    struct rule rule = {sentence->label,   parsed->text, sentence->line, parsed->effect, parsed->kinds,
                        parsed->condition, {0}};
    size_t count;
    if (section->form == SENTENCE_STATEMENT) {
        if (!parsed->is_bare)
            return error_set(error,
                             "an assumption says what is so; what is permitted belongs under \"rules\"");
        rule.condition = tree_not(loader->arena, rule.condition);
    } else if (parsed->count) {
        if (!totals_add_count(loader, parsed->count, &count, error))
            return false;
        rule.condition =
            tree_apply(loader->arena, EXPR_GREATER_EQUAL, tree_variable(loader->arena, loader->policy, count),
                       tree_number(loader->arena, parsed->most));
    }
    if (!add_rule(section, rule, error))
        return false;
    rule.effect = EFFECT_PERMIT;
    rule.condition = parsed->permitted;
    return !rule.condition || add_rule(section, rule, error);
}

static bool read_passage(struct section *section, struct passage passage, str label) {
    struct loader *loader = section->loader;
    for (struct labelled sentence; passage_next(&passage, loader->grammar.scratch, &sentence);
         label.len = 0) {
        struct sentence parsed;
        struct error cause;
        size_t start = (size_t)(str_trim(sentence.text).len ? str_trim(sentence.text).ptr - sentence.text.ptr
                                                            : 0),
               at = start;
        sentence.label = sentence.label.len ? arena_copy(loader->arena, sentence.label)
                         : label.len        ? label
                                     : arena_printf(loader->arena, "%zu", map_count(section->labels) + 1);
        if (!claim_label(section, &sentence, &cause) ||
            !grammar_parse(&loader->grammar, section->form, sentence.text, &parsed, &at, &cause))
            return fail_sentence(section, &passage, &sentence, at, cause.message);
        if (!add_rules(section, &sentence, &parsed, &cause))
            return fail_sentence(section, &passage, &sentence, start, cause.message);
    }
    return true;
}

// YAML takes "Rule 1: text", outside a block, for a key and its value.
static bool read_node(struct section *section, const struct yaml *node, bool nested, str label) {
    struct loader *loader = section->loader;
    if (node->kind == YAML_KIND_SCALAR) {
        str text;
        return loader_text(loader, node, &text) &&
               read_passage(section, passage_of(node, loader->policy->origin->source), label);
    }
    for (const struct yaml *item = node->first; item; item = item->next) {
        str key = item->key ? ARENA_CONCAT(loader->arena, item->key->text, STR(": .")) : STR(" .");
        str own = arena_copy(loader->arena, passage_take_label(&key));
        if (!str_is(key, " .") || label.len || (nested && !item->key))
            return loader_fail(loader, item->key ? item->key : item,
                               "write \"|\" after the section's key, and then a sentence on each line");
        if (!read_node(section, item, true, own))
            return false;
    }
    return true;
}

bool rules_load(struct loader *loader) {
    struct policy *policy = loader->policy;
    const struct yaml *rules = yaml_get(loader->own, "rules"), *assume = yaml_get(loader->own, "assume");
    struct section section = {loader, SENTENCE_RULE, &policy->rules, &policy->rule_count, map_new()};
    bool read = loader->own ? !rules || read_node(&section, rules, false, STR(""))
                            : read_passage(&section, (struct passage){policy->origin->source, 1, 1, 0, 0, 0},
                                           STR(""));
    map_clear(section.labels);
    section = (struct section){loader, SENTENCE_STATEMENT, &policy->assumptions, &policy->assumption_count,
                               section.labels};
    read = read && (!assume || yaml_is_null(assume) || read_node(&section, assume, false, STR("")));
    map_free(section.labels);
    // A file that was cut short must not allow all that it lists.
    if (read && !policy->rule_count && !(rules && rules->kind == YAML_KIND_LIST))
        return error_set(loader->error, "%s:%d:1: the policy has no rules%s", loader->path,
                         rules ? rules->key->line : 1,
                         loader->own ? "; write \"rules: []\" if that is meant" : "");
    return read;
}
