#include "reconcile/engine/fact_list.h"

static struct str_list known_items(const struct variable *variable, const struct value *list,
                                   struct arena *arena) {
    str *items = ARENA_ARRAY(arena, str, list->item_count);
    size_t count = 0;
    for (size_t i = 0; i < list->item_count; i++)
        if (list->items[i].state == VALUE_KNOWN)
            items[count++] = value_text(arena, variable->type, &list->items[i]);
    return (struct str_list){items, count};
}

void fact_list_write(const struct policy *policy, const struct facts *facts, struct arena *arena,
                     struct decision *decision) {
    size_t known = 0;
    for (size_t i = 0; facts->values && i < policy->variable_count; i++)
        known += facts->values[i].state == VALUE_KNOWN;
    decision->facts = ARENA_ARRAY(arena, struct fact, known);
    decision->fact_count = 0;
    for (size_t i = 0; decision->fact_count < known; i++) {
        const struct variable *variable = &policy->variables[i];
        const struct value *value = &facts->values[i];
        if (value->state != VALUE_KNOWN)
            continue;
        struct fact *fact = &decision->facts[decision->fact_count++];
        fact->name = variable->name;
        fact->source = value->source;
        fact->form = variable->is_list ? FACT_LIST : variable->type == TYPE_BOOL ? FACT_BOOL : FACT_TEXT;
        if (variable->is_list)
            fact->items = known_items(variable, value, arena);
        else
            fact->text = value_text(arena, variable->type, value);
    }
}

static struct value read_one(const struct variable *variable, str text, struct arena *arena) {
    struct value value = value_read(arena, variable->type, text);
    bool listed = variable->type != TYPE_ENUM;
    for (size_t i = 0; i < variable->values.count; i++)
        listed |= str_eq(variable->values.items[i], value.text);
    return listed ? value : (struct value){.state = VALUE_UNREADABLE};
}

struct value fact_list_value(const struct variable *variable, const struct fact *fact, struct arena *arena) {
    struct value value = {.state = VALUE_UNREADABLE};
    if (variable->is_list && fact->form == FACT_LIST) {
        value = (struct value){.state = VALUE_KNOWN,
                               .items = ARENA_ARRAY(arena, struct value, fact->items.count),
                               .item_count = fact->items.count};
        for (size_t i = 0; i < fact->items.count; i++)
            value.items[i] = read_one(variable, fact->items.items[i], arena);
    } else if (!variable->is_list && fact->form != FACT_LIST) {
        value = read_one(variable, fact->text, arena);
    }
    value.source = fact->source;
    return value;
}

void fact_list_reuse(const struct policy *policy, const struct decision *recorded, struct arena *arena,
                     struct facts *facts) {
    for (size_t i = 0; facts->values && i < recorded->fact_count; i++) {
        const struct fact *fact = &recorded->facts[i];
        size_t index = fact->source == FACT_FROM_LLM ? policy_find_variable(policy, fact->name) : NO_INDEX;
        if (index == NO_INDEX)
            continue;
        const struct variable *variable = &policy->variables[index];
        struct value *value = &facts->values[index];
        bool described = false;
        for (size_t j = 0; j < variable->source_count; j++)
            described |= !variable->sources[j].trusted.len && !variable->sources[j].evidence.len;
        bool open = value->state != VALUE_KNOWN || (value->source == FACT_FROM_PHRASES && !value->flag);
        if (described && open)
            *value = fact_list_value(variable, fact, arena);
    }
    if (facts->values)
        extract_reconsider(policy, arena, facts);
    // Where the LLM contradicted a reader, its own reading was not recorded; only the refusal was.
    if (recorded->reason_count && str_starts_with(recorded->reasons[0].code, STR("llm_")) &&
        !facts->refused) {
        facts->refused = true;
        facts->result = recorded->result;
        facts->reason = recorded->reasons[0];
    }
}

void fact_list_assume_absent(const struct policy *policy, const struct decision *recorded,
                             struct facts *facts) {
    if (facts->refused || !opinion_given(&recorded->local) || recorded->local.result != RESULT_SAT ||
        !digest_eq(&recorded->policy_hash, &policy->hash))
        return;
    for (size_t i = 0; i < policy->variable_count; i++) {
        const struct variable *variable = &policy->variables[i];
        for (size_t j = 0; variable->optional && j < variable->source_count; j++)
            if (facts->values[i].state == VALUE_MISSING && variable->sources[j].describe.len &&
                extract_source_applies(&variable->sources[j], facts->kinds))
                facts->values[i] = (struct value){.state = VALUE_ABSENT, .source = FACT_FROM_LLM};
    }
}
