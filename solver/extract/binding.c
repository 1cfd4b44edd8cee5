#include "solver/extract/binding.h"

#include "base/utf8.h"
#include "solver/extract/typed.h"

enum { LONGEST_VALUE_SHOWN = 120 };

static bool has_evidence(const struct source *source, const struct reading *reading) {
    for (size_t i = 0; i < reading->action->evidence_count; i++) {
        const struct evidence *evidence = &reading->action->evidence[i];
        bool recent =
            evidence->time_ms != TIME_ABSENT && reading->now_ms - evidence->time_ms <= source->max_age_ms;
        if (str_eq(evidence->kind, source->evidence) && evidence->time_ms <= reading->now_ms &&
            (recent || !source->max_age_ms))
            return true;
    }
    return false;
}

static void read_json(const struct binding *binding, const struct reading *reading, const struct json *object,
                      struct value *value) {
    str clash;
    if (!argument_read(binding->argument, reading->arena, object, value, &clash)) {
        facts_refuse(reading->facts, RESULT_ERROR, STR("ambiguous_arguments"), clash);
        *value = (struct value){.state = VALUE_UNREADABLE};
    }
}

static struct value value_of_finding(const struct variable *variable, struct arena *arena,
                                     struct finding finding) {
    if (finding.state != FINDING_PLAIN) {
        enum value_state nothing = variable->optional ? VALUE_ABSENT : VALUE_MISSING;
        return (struct value){.state = finding.state == FINDING_NOTHING  ? nothing
                                       : finding.state == FINDING_HINTED ? VALUE_MISSING
                                                                         : VALUE_UNREADABLE};
    }
    if (!variable->is_list)
        return typed_from_text(arena, variable, finding.values.items[0]);
    struct value list = {.state = VALUE_KNOWN,
                         .items = ARENA_ARRAY(arena, struct value, finding.values.count)};
    for (; list.item_count < finding.values.count; list.item_count++)
        list.items[list.item_count] = typed_from_text(arena, variable, finding.values.items[list.item_count]);
    return list;
}

static bool could_be(const struct variable *variable, const struct value *given, const struct value *stated) {
    return given->state != VALUE_KNOWN || typed_agree(variable, given, stated);
}

static void refuse_contradiction(const struct binding *binding, const struct reading *reading, str stated,
                                 const struct value *given) {
    const struct variable *variable = binding->variable;
    str other = variable->is_list ? STR("others") : value_text(reading->arena, variable->type, given);
    facts_refuse(reading->facts, RESULT_IMPOSSIBLE, STR("contradiction"),
                 arena_printf(reading->arena, "the text gives the %.*s as %.*s, but the arguments give %.*s",
                              STR_ARG(variable->name), STR_ARG(utf8_truncate(stated, LONGEST_VALUE_SHOWN)),
                              STR_ARG(utf8_truncate(other, LONGEST_VALUE_SHOWN))));
}

static void compare_with_text(const struct binding *binding, const struct reading *reading,
                              struct finding finding, const struct value *given) {
    const struct variable *variable = binding->variable;
    if (given->state != VALUE_KNOWN || binding->source->reduce == REDUCE_COUNT)
        return;
    if (finding.state == FINDING_OTHER_UNIT) {
        refuse_contradiction(binding, reading,
                             ARENA_CONCAT(reading->arena, finding.values.items[0], STR(" of another unit")),
                             given);
        return;
    }
    for (size_t i = 0; i < finding.values.count; i++) {
        struct value stated = typed_from_text(reading->arena, variable, finding.values.items[i]);
        bool agrees =
            stated.state != VALUE_KNOWN || (!variable->is_list && could_be(variable, given, &stated));
        for (size_t j = 0; !agrees && j < given->item_count; j++)
            agrees = could_be(variable, &given->items[j], &stated);
        if (!agrees)
            refuse_contradiction(binding, reading, finding.values.items[i], given);
    }
}

// An `arg` variable of a tool call comes from the arguments alone. Without a tool the text leads, and
// arguments that came with it must not say otherwise.
static void read_stated(const struct binding *binding, const struct reading *reading, struct value *value) {
    bool call = reading->action->tool.len > 0;
    if (binding->argument)
        read_json(binding, reading, reading->action->args, value);
    if (binding->source->reader != READER_NONE && (reading->text || !binding->argument)) {
        struct finding finding = {FINDING_NOTHING, {0}};
        if (reading->text)
            finding = text_find(reading->text, reading->arena, binding->variable, binding->source);
        compare_with_text(binding, reading, finding, value);
        bool doubt = finding.state == FINDING_VAGUE || finding.state == FINDING_DOUBTFUL;
        bool from_args = binding->argument && (call || value->state == VALUE_UNREADABLE ||
                                               (value->state == VALUE_KNOWN && !doubt));
        if (!from_args) {
            *value = value_of_finding(binding->variable, reading->arena, finding);
            value->source = FACT_FROM_TEXT;
            if (!call && finding.state >= FINDING_DOUBTFUL && value->state != VALUE_KNOWN)
                reading->facts->in_doubt[binding->index] = true;
            return;
        }
    }
    // Text may state what no reader was asked to look for, so only a tool call can leave an argument out.
    if (value->state == VALUE_MISSING && binding->variable->optional && binding->argument && call)
        value->state = VALUE_ABSENT;
}

static void read_phrases(const struct binding *binding, const struct reading *reading, struct value *value) {
    bool found = reading->phrases_found[binding->phrase_tag] != 0;
    if (found && value->state == VALUE_KNOWN && !value->flag)
        refuse_contradiction(binding, reading, STR("true"), value);
    else if (found || value->state == VALUE_MISSING || value->state == VALUE_ABSENT)
        *value = (struct value){.state = VALUE_KNOWN, .source = FACT_FROM_PHRASES, .flag = found};
}

void binding_read(const struct binding *binding, const struct reading *reading, struct value *value) {
    const struct source *source = binding->source;
    *value = (struct value){.state = VALUE_MISSING};
    if (source->trusted.len) {
        if (reading->trusted)
            read_json(binding, reading, reading->action->context, value);
        if (reading->trusted && value->state == VALUE_MISSING && binding->variable->optional)
            value->state = VALUE_ABSENT;
        value->source = FACT_FROM_CONTEXT;
    } else if (source->evidence.len) {
        *value = (struct value){VALUE_KNOWN, FACT_FROM_EVIDENCE, .flag = has_evidence(source, reading)};
    } else {
        read_stated(binding, reading, value);
        if (binding->phrase_tag != NO_INDEX)
            read_phrases(binding, reading, value);
    }
    for (size_t i = 0; i < value->item_count; i++)
        value->items[i].source = value->source;
}
