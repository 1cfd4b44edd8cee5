#include "solver/exchange/explain.h"

#include "base/hex.h"
#include "base/json_write.h"
#include "base/terminal.h"
#include "solver/exchange/smtlib.h"
#include "solver/policy/english.h"

// Both forms are made from one description, as a heading and its fields.
struct page {
    struct buf *out;
    const struct policy *policy;
    bool json;
    struct arena *arena;
    struct buf value;
};

static void write_field(struct page *page, const char *key, str value) {
    if (page->json) {
        json_member_string(page->out, key, value);
        return;
    }
    buf_printf(page->out, "  %-11s", key);
    terminal_add(page->out, value);
    buf_add_char(page->out, '\n');
}

static void write_built(struct page *page, const char *key) {
    write_field(page, key, buf_str(&page->value));
    page->value.len = 0;
}

static void write_list(struct page *page, const char *key, struct str_list items) {
    if (page->json) {
        json_member_strings(page->out, key, items);
        return;
    }
    for (size_t i = 0; i < items.count; i++)
        buf_printf(&page->value, "%s%.*s", i ? ", " : "", STR_ARG(items.items[i]));
    if (items.count)
        write_built(page, key);
}

static void open_entry(struct page *page, const char *what, str name) {
    if (page->json) {
        buf_add_char(page->out, '{');
        json_member_string(page->out, what, name);
        return;
    }
    buf_printf(page->out, "%s%s ", page->out->len ? "\n" : "", what);
    terminal_add(page->out, name);
    buf_add_char(page->out, '\n');
}

static void close_entry(struct page *page) {
    buf_add_cstr(page->out, page->json ? "}\n" : "");
}

static void write_kind(struct page *page, size_t index) {
    const struct policy *policy = page->policy;
    str *names = ARENA_ARRAY(page->arena, str, policy->variable_count);
    size_t count = 0;
    for (size_t i = 0; i < policy->variable_count; i++)
        if (policy->variables[i].used && policy->variables[i].total == NO_INDEX &&
            variable_belongs_to(&policy->variables[i], index))
            names[count++] = policy->variables[i].name;
    open_entry(page, "kind", policy->kinds[index].name);
    if (policy->kinds[index].unspoken) {
        write_field(page, "note",
                    STR("no rule speaks of this standard kind, so its actions are NO_TRANSLATION"));
    } else {
        write_list(page, "tools", policy->kinds[index].tools);
        write_list(page, "reads", (struct str_list){names, count});
    }
    close_entry(page);
    arena_reset(page->arena);
}

static void write_vocabulary(struct page *page) {
    const struct policy *policy = page->policy;
    open_entry(page, "policy", policy->name);
    write_field(page, "hash", hex_text(page->arena, digest_str(&policy->hash)));
    write_field(page, "default", policy->default_deny ? STR("deny") : STR("allow"));
    write_list(page, "agents", policy->agents);
    close_entry(page);
    for (size_t i = 0; i < policy->kind_count; i++)
        write_kind(page, i);
    for (size_t i = 0; i < policy->total_count; i++) {
        open_entry(page, "total", policy->variables[policy->totals[i].variable].name);
        english_write_total(&page->value, policy, &policy->totals[i]);
        write_built(page, "means");
        close_entry(page);
    }
    for (size_t i = 0; i < policy->registry_count; i++) {
        open_entry(page, "registry", policy->registries[i].name);
        if (page->json)
            json_member_int(page->out, "entries", (int64_t)policy->registries[i].entries.count);
        else
            write_field(page, "entries",
                        arena_printf(page->arena, "%zu", policy->registries[i].entries.count));
        close_entry(page);
    }
}

static void write_rule(struct page *page, const struct rule *rule, bool assumed) {
    str *kinds = ARENA_ARRAY(page->arena, str, rule->kinds.count);
    for (size_t i = 0; i < rule->kinds.count; i++)
        kinds[i] = page->policy->kinds[rule->kinds.items[i]].name;
    open_entry(page, assumed ? "assumption" : "rule", rule->label);
    write_field(page, "text", rule->text);
    if (assumed)
        english_write(&page->value, page->policy, rule->condition);
    else
        english_write_rule(&page->value, page->policy, rule);
    write_built(page, "means");
    if (page->json) {
        json_member_int(page->out, "line", rule->line);
        write_field(page, "effect", str_from(assumed ? "assume" : effect_names[rule->effect]));
        write_list(page, "kinds", (struct str_list){kinds, rule->kinds.count});
    }
    smtlib_write(&page->value, &(struct smtlib_style){.policy = page->policy}, rule->condition, assumed);
    write_built(page, "smt");
    close_entry(page);
}

void explain_write(struct buf *out, const struct policy *policy, bool json) {
    struct page page = {out, policy, json, arena_new(), {0}};
    write_vocabulary(&page);
    for (size_t i = 0; i < policy->assumption_count; i++)
        write_rule(&page, &policy->assumptions[i], true);
    for (size_t i = 0; i < policy->rule_count; i++)
        write_rule(&page, &policy->rules[i], false);
    buf_free(&page.value);
    arena_free(page.arena);
}
