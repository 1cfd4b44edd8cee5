#include "solver/remote/cloud/brief.h"

#include "base/json_write.h"
#include "solver/remote/cloud/quote.h"

struct draft {
    const struct remote_question *question;
    struct arena *arena;
    struct brief *brief;
    struct buf givens;
};

static void add_name(struct draft *draft, struct brief_name name) {
    name.name = arena_copy(draft->arena, name.name);
    name.given = arena_copy(draft->arena, name.given);
    str *values = ARENA_ARRAY(draft->arena, str, name.values.count);
    for (size_t i = 0; i < name.values.count; i++)
        values[i] = arena_copy(draft->arena, name.values.items[i]);
    name.values.items = values;
    *ARENA_PUSH(draft->arena, draft->brief->names, draft->brief->name_count) = name;
}

// Its source in this action, or NULL.
static const struct source *source_of(const struct variable *variable, const struct facts *facts) {
    for (size_t i = 0; i < variable->source_count; i++)
        for (size_t j = 0; j < facts->kinds.count; j++)
            if (variable->sources[i].kind == EVERY_KIND || variable->sources[i].kind == facts->kinds.items[j])
                return &variable->sources[i];
    return NULL;
}

// Totals, trusted context, and evidence, whose age takes our clock.
static bool is_ours_to_give(const struct variable *variable, const struct facts *facts) {
    const struct source *source = source_of(variable, facts);
    return variable->total != NO_INDEX || (source && (source->trusted.len || source->evidence.len));
}

static void write_value(struct draft *draft, enum value_type type, const struct value *value) {
    str text = value_text(draft->arena, type, value);
    if (type == TYPE_BOOL || value_type_is_number(type))
        buf_add(&draft->givens, text);
    else
        quote_text(&draft->givens, text);
}

static void give_list(struct draft *draft, const struct variable *variable, const struct value *list) {
    buf_printf(&draft->givens, "The %.*s is the list [", STR_ARG(variable->name));
    for (size_t i = 0; i < list->item_count; i++) {
        json_write_comma(&draft->givens);
        if (list->items[i].state == VALUE_KNOWN)
            write_value(draft, variable->type, &list->items[i]);
        else
            buf_add(&draft->givens, STR("unknown"));
    }
    buf_add(&draft->givens, STR("].\n"));
}

static void add_variable(struct draft *draft, size_t index) {
    const struct variable *variable = &draft->question->policy->variables[index];
    const struct value *value = &draft->question->facts->values[index];
    struct brief_name name = {
        .name = variable->name, .type = variable->type, .values = variable->values, .is_variable = true};
    name.is_given = value->state == VALUE_KNOWN && is_ours_to_give(variable, draft->question->facts);
    if (name.is_given && variable->is_list) {
        give_list(draft, variable, value);
        return;
    }
    if (name.is_given) {
        name.given = value_text(draft->arena, variable->type, value);
        buf_printf(&draft->givens, "The %.*s is ", STR_ARG(variable->name));
        write_value(draft, variable->type, value);
        buf_add(&draft->givens, STR(".\n"));
    }
    add_name(draft, name);
}

static void add_flag(struct draft *draft, str name, bool is_given, bool holds) {
    add_name(draft, (struct brief_name){.name = name,
                                        .type = TYPE_BOOL,
                                        .is_given = is_given,
                                        .given = holds ? STR("true") : STR("false")});
}

// Each sentence holds the value that was looked up, so it says nothing of any other.
static void add_lookup(struct draft *draft, const struct expr *test) {
    const struct variable *variable = &draft->question->policy->variables[test->operands[0]->variable];
    const struct registry *registry = &draft->question->policy->registries[test->registry];
    const struct value *whole = &draft->question->facts->values[test->operands[0]->variable];
    str name = ARENA_CONCAT(draft->arena, variable->name, STR(" in "), registry->name);
    for (size_t i = 0; i < draft->brief->name_count; i++)
        if (str_eq(draft->brief->names[i].name, name))
            return;
    size_t count = whole->state != VALUE_KNOWN ? 0
                   : variable->is_list         ? whole->item_count
                                               : 1,
           inside = 0, outside = 0;
    for (size_t i = 0; i < count; i++) {
        const struct value *value = variable->is_list ? &whole->items[i] : whole;
        if (value->state != VALUE_KNOWN)
            continue;
        bool listed = registry_has(registry, variable->type, value);
        inside += listed;
        outside += !listed;
        buf_printf(&draft->givens, "The %.*s ", STR_ARG(variable->name));
        write_value(draft, variable->type, value);
        buf_printf(&draft->givens, " is %sin the %.*s.\n", listed ? "" : "not ", STR_ARG(registry->name));
    }
    add_flag(draft, name, count && (inside == count || outside == count), inside);
}

static void add_lookups(struct draft *draft, const struct expr *expr) {
    if (expr->op == EXPR_IN_REGISTRY)
        add_lookup(draft, expr);
    for (size_t i = 0; i < expr->operand_count; i++)
        add_lookups(draft, expr->operands[i]);
}

static void add_approval(struct draft *draft) {
    const struct policy *policy = draft->question->policy;
    bool approved = draft->question->approved, matters = false;
    for (size_t i = 0; i < policy->rule_count; i++)
        matters |= policy->rules[i].effect == EFFECT_APPROVAL;
    if (!matters)
        return;
    buf_printf(&draft->givens, "A person has %sapproved the action.\n", approved ? "" : "not ");
    add_flag(draft, STR("approved"), true, approved);
}

static void write_action(struct buf *out, const struct action *action) {
    struct buf json = {0};
    buf_add_char(&json, '{');
    if (action->tool.len)
        json_member_string(&json, "tool", action->tool);
    if (action->args) {
        json_write_key(&json, "args");
        json_write(&json, action->args);
    }
    if (action->text.len)
        json_member_string(&json, "text", action->text);
    if (action->boundary == BOUNDARY_MEMORY_WRITE)
        json_member_string(&json, "boundary", STR("memory_write"));
    buf_add_char(&json, '}');
    quote_json(out, buf_str(&json));
    buf_free(&json);
}

static str describe_action(const struct remote_question *question, struct arena *arena) {
    struct buf out = {0};
    size_t named = 0;
    buf_add(&out, STR("An agent proposes this action, quoted as one line of JSON:\n"));
    write_action(&out, question->action);
    for (size_t i = 0; i < question->policy->variable_count; i++) {
        const struct variable *variable = &question->policy->variables[i];
        if (variable->used && source_of(variable, question->facts) &&
            !is_ours_to_give(variable, question->facts))
            buf_printf(&out, "%s the %.*s", named++ ? "," : "\nThe quotation is the source only of",
                       STR_ARG(variable->name));
    }
    buf_add_cstr(&out, named ? ". What it leaves out is not given." : "");
    str text = arena_copy(arena, buf_str(&out));
    buf_free(&out);
    return text;
}

struct brief *brief_new(struct arena *arena, const struct remote_question *question) {
    struct draft draft = {question, arena, ARENA_NEW(arena, struct brief), {0}};
    for (size_t i = 0; i < question->policy->variable_count; i++)
        add_variable(&draft, i);
    for (size_t i = 0; i < question->policy->rule_count; i++)
        add_lookups(&draft, question->policy->rules[i].condition);
    add_approval(&draft);
    draft.brief->action = describe_action(question, arena);
    draft.brief->givens = arena_copy(arena, buf_str(&draft.givens));
    buf_free(&draft.givens);
    return draft.brief;
}
