#include "solver/extract/extract.h"

#include "base/utf8.h"
#include "solver/extract/binding.h"
#include "solver/extract/kinds.h"
#include "solver/extract/phrases.h"
#include "solver/extract/typed.h"

enum { LONGEST_WORD_SHOWN = 40 };

struct binding_group {
    struct binding *items;
    size_t count;
    bool seeks_phrases, reads_text;
};

struct extractor {
    const struct policy *policy;
    struct arena *arena;
    struct map *keys;
    struct kind_finder *kind_finder;
    struct binding_group *groups; // by kind, and last the group of every kind
    struct phrases *phrases;
    size_t phrase_tag_count;
    struct text_reader *text_reader; // made when first needed
    uint64_t serial;                 // of the action being read
    uint64_t *read_at;               // by variable: the serial at which it was last read
};

static void add_binding(struct extractor *extractor, size_t index, const struct source *source,
                        struct phrase_list **lists) {
    const struct policy *policy = extractor->policy;
    const struct variable *variable = &policy->variables[index];
    struct arena *arena = extractor->arena;
    if (source->kind == EVERY_KIND && !variable->used)
        return;
    struct binding_group *group =
        &extractor->groups[source->kind == EVERY_KIND ? policy->kind_count : source->kind];
    struct binding *binding = ARENA_PUSH(arena, group->items, group->count);
    *binding = (struct binding){index, variable, source, .phrase_tag = NO_INDEX};
    if (source->trusted.len)
        binding->argument = argument_compile_trusted(arena, extractor->keys, variable, source);
    else if (source->args.count)
        binding->argument = argument_compile(arena, extractor->keys, variable, source);
    if (source->phrases.count) {
        binding->phrase_tag = extractor->phrase_tag_count;
        *ARENA_PUSH(arena, *lists, extractor->phrase_tag_count) =
            (struct phrase_list){source->phrases, binding->phrase_tag};
    }
    group->seeks_phrases |= source->phrases.count > 0;
    group->reads_text |= source->reader != READER_NONE;
}

struct extractor *extractor_new(const struct policy *policy) {
    struct arena *arena = arena_new();
    struct extractor *extractor = ARENA_NEW(arena, struct extractor);
    *extractor = (struct extractor){
        .policy = policy,
        .arena = arena,
        .keys = map_new(),
        .kind_finder = kind_finder_new(policy),
        .groups = ARENA_ARRAY(arena, struct binding_group, policy->kind_count + 1),
        .read_at = ARENA_ARRAY(arena, uint64_t, policy->variable_count),
    };
    struct phrase_list *lists = NULL;
    for (size_t i = 0; i < policy->variable_count; i++)
        for (size_t j = 0; j < policy->variables[i].source_count; j++)
            add_binding(extractor, i, &policy->variables[i].sources[j], &lists);
    extractor->phrases = phrases_new(arena, lists, extractor->phrase_tag_count);
    return extractor;
}

void extractor_free(struct extractor *extractor) {
    if (!extractor)
        return;
    text_reader_free(extractor->text_reader);
    kind_finder_free(extractor->kind_finder);
    map_free(extractor->keys);
    arena_free(extractor->arena);
}

// The groups of the action's kinds, and at `kinds.count` the group of every kind.
static const struct binding_group *group_at(const struct extractor *extractor, struct index_list kinds,
                                            size_t at) {
    return &extractor->groups[at < kinds.count ? kinds.items[at] : extractor->policy->kind_count];
}

static void seek_in_strings(struct phrases *phrases, struct arena *arena, const struct json *json,
                            uint64_t *found) {
    if (json_is(json, JSON_STRING))
        phrases_seek(phrases, arena, json->text, found);
    for (const struct json *item = json_first(json); item; item = item->next)
        seek_in_strings(phrases, arena, item, found);
}

// Does once what several bindings need.
static void prepare(struct extractor *extractor, struct reading *reading) {
    const struct action *action = reading->action;
    bool seeks_phrases = false, reads_text = !action->tool.len;
    for (size_t i = 0; i <= reading->facts->kinds.count; i++) {
        seeks_phrases |= group_at(extractor, reading->facts->kinds, i)->seeks_phrases;
        reads_text |= group_at(extractor, reading->facts->kinds, i)->reads_text;
    }
    if (seeks_phrases) {
        uint64_t *found = ARENA_ARRAY(reading->arena, uint64_t, extractor->phrase_tag_count);
        phrases_seek(extractor->phrases, reading->arena, action->text, found);
        seek_in_strings(extractor->phrases, reading->arena, action->args, found);
        reading->phrases_found = found;
    }
    if (reads_text && action->text.len) {
        if (!extractor->text_reader)
            extractor->text_reader = text_reader_new(extractor->policy);
        reading->text = text_parse(extractor->text_reader, reading->arena, action->text);
    }
}

// Two kinds of one action declare the same variable, and the rules of both will see one value.
static void merge(const struct binding *binding, const struct reading *reading, struct value *kept,
                  const struct value *read) {
    if (kept->state == VALUE_UNREADABLE || read->state == VALUE_ABSENT)
        return;
    if (kept->state == VALUE_ABSENT || value_is_unknown(read)) {
        *kept = *read;
    } else if (kept->state == VALUE_KNOWN && kept->source == FACT_FROM_PHRASES &&
               read->source == FACT_FROM_PHRASES) {
        kept->flag |= read->flag;
    } else if (kept->state == VALUE_KNOWN && !typed_equal(binding->variable, kept, read)) {
        facts_refuse(reading->facts, RESULT_ERROR, STR("ambiguous_arguments"),
                     arena_printf(reading->arena,
                                  "the action is of two kinds, which give the %.*s different values",
                                  STR_ARG(binding->variable->name)));
    }
}

static void read_group(struct extractor *extractor, const struct binding_group *group,
                       const struct reading *reading) {
    for (size_t i = 0; i < group->count; i++) {
        const struct binding *binding = &group->items[i];
        struct value *kept = &reading->facts->values[binding->index], again;
        bool first = extractor->read_at[binding->index] != extractor->serial;
        extractor->read_at[binding->index] = extractor->serial;
        binding_read(binding, reading, first ? kept : &again);
        if (!first)
            merge(binding, reading, kept, &again);
    }
}

// A flag that no phrase raised says nothing of the text. A kind that asks nothing of a text needs nothing.
static bool kind_has_a_value(const struct policy *policy, const struct facts *facts, size_t kind) {
    bool asks = false;
    for (size_t i = 0; i < policy->variable_count; i++) {
        const struct value *value = &facts->values[i];
        for (size_t j = 0; j < policy->variables[i].source_count; j++) {
            const struct source *source = &policy->variables[i].sources[j];
            if (source->kind != kind || source->trusted.len || source->evidence.len)
                continue;
            if ((value->state == VALUE_KNOWN && (!source->phrases.count || value->flag)) ||
                facts->in_doubt[i])
                return true;
            asks |= !source->phrases.count;
        }
    }
    return !asks;
}

static bool refuse_without_values(const struct policy *policy, struct arena *arena, struct facts *facts) {
    for (size_t i = 0; i < facts->kinds.count; i++) {
        if (kind_has_a_value(policy, facts, facts->kinds.items[i]))
            continue;
        facts_refuse(facts, RESULT_NO_TRANSLATION, STR("no_values"),
                     arena_printf(arena, "the text is of the kind '%.*s', but gives none of its variables",
                                  STR_ARG(policy->kinds[facts->kinds.items[i]].name)));
        return true;
    }
    return false;
}

static void check_translation(const struct policy *policy, const struct reading *reading) {
    struct facts *facts = reading->facts;
    str second = reading->text ? text_second_action(reading->text) : STR("");
    if (second.len)
        facts_refuse(facts, RESULT_NO_TRANSLATION, STR("several_actions"),
                     arena_printf(reading->arena,
                                  "the text holds more than one action (at '%.*s'); propose each alone",
                                  STR_ARG(utf8_truncate(second, LONGEST_WORD_SHOWN))));
    bool refused = facts->refused;
    facts->awaits_values = refuse_without_values(policy, reading->arena, facts) && !refused;
}

void extract(struct extractor *extractor, const struct action *action, bool trusted, int64_t now_ms,
             struct arena *arena, struct facts *facts) {
    *facts = (struct facts){.values = ARENA_ARRAY(arena, struct value, extractor->policy->variable_count)};
    if (!kind_finder_find(extractor->kind_finder, action, arena, &facts->kinds, &facts->reason)) {
        facts->refused = true;
        facts->result = RESULT_NO_TRANSLATION;
        return;
    }
    struct reading reading = {action, trusted, now_ms, arena, .facts = facts};
    if (!action->tool.len)
        facts->in_doubt = ARENA_ARRAY(arena, bool, extractor->policy->variable_count);
    prepare(extractor, &reading);
    extractor->serial++;
    for (size_t i = 0; i <= facts->kinds.count; i++)
        read_group(extractor, group_at(extractor, facts->kinds, i), &reading);
    if (!action->tool.len)
        check_translation(extractor->policy, &reading);
}

void extract_reconsider(const struct policy *policy, struct arena *arena, struct facts *facts) {
    if (!facts->awaits_values)
        return;
    facts->refused = false;
    facts->awaits_values = refuse_without_values(policy, arena, facts);
}

bool extract_source_applies(const struct source *source, struct index_list kinds) {
    bool applies = source->kind == EVERY_KIND;
    for (size_t i = 0; i < kinds.count; i++)
        applies |= kinds.items[i] == source->kind;
    return applies;
}
