#include "solver/llm/votes.h"

#include "solver/extract/typed.h"
#include "solver/llm/grounding.h"

struct count {
    const struct text_reader *reader;
    struct arena *arena;
    const struct action *action;
    const struct variable *variable;
    const struct source *source;
    struct votes votes;
};

static const struct value unreadable = {.state = VALUE_UNREADABLE, .source = FACT_FROM_LLM};

// Models write "$20" however they are asked.
static str without_unit(const struct count *count, str answer) {
    struct source as_amount = {.reader = READER_AMOUNT, .units = count->source->units};
    struct finding finding =
        text_find(text_parse(count->reader, count->arena, answer), count->arena, count->variable, &as_amount);
    return finding.state == FINDING_PLAIN ? finding.values.items[0] : answer;
}

static struct value scalar_of(const struct count *count, const struct json *json, bool must_be_found) {
    struct json answer = *json;
    if (answer.type == JSON_STRING && value_type_is_number(count->variable->type))
        answer.text = without_unit(count, answer.text);
    struct value value = typed_from_json(count->arena, count->variable, &answer);
    value.source = FACT_FROM_LLM;
    if (value.state == VALUE_KNOWN && must_be_found &&
        !grounding_holds(count->reader, count->arena, count->action, count->variable, count->source,
                         answer.text))
        return unreadable;
    return value;
}

// An empty string or list is how a model that dislikes null says it.
static struct value vote_at(const struct count *count, size_t index, bool must_be_found) {
    const struct json *json = json_find(count->votes.answers[index], count->variable->name);
    if (json->type == JSON_NULL || (json->type == JSON_STRING && !json->text.len) ||
        (json->type == JSON_ARRAY && !json->count))
        return (struct value){.state = VALUE_MISSING};
    if (!count->variable->is_list)
        return scalar_of(count, json, must_be_found);
    struct value list = {VALUE_KNOWN, FACT_FROM_LLM,
                         .items = ARENA_ARRAY(count->arena, struct value, json->count)};
    for (const struct json *item = json->first; item; item = item->next)
        if ((list.items[list.item_count++] = scalar_of(count, item, must_be_found)).state != VALUE_KNOWN)
            return unreadable;
    return list;
}

// With `unstated`, that stands in for a vote of null.
static struct value agreed_value(const struct count *count, const struct value *unstated) {
    struct value agreed = {0};
    for (size_t i = 0; i < count->votes.count; i++) {
        struct value vote = vote_at(count, i, true);
        if (vote.state == VALUE_MISSING && unstated)
            vote = *unstated;
        if (i && (vote.state != agreed.state ||
                  (vote.state == VALUE_KNOWN && !typed_equal(count->variable, &vote, &agreed))))
            return unreadable;
        agreed = vote;
    }
    return agreed;
}

static bool is_among(const struct variable *variable, const struct value *vote, const struct value *read) {
    bool among = !variable->is_list && typed_agree(variable, vote, read);
    for (size_t i = 0; i < read->item_count; i++)
        among |= typed_agree(variable, vote, &read->items[i]);
    return among;
}

static bool contradicts(const struct count *count, const struct value *read) {
    for (size_t i = 0; i < count->votes.count; i++) {
        struct value vote = vote_at(count, i, false);
        if (vote.state == VALUE_UNREADABLE ||
            (vote.state == VALUE_KNOWN && !vote.item_count && !is_among(count->variable, &vote, read)))
            return true;
        for (size_t j = 0; j < vote.item_count; j++)
            if (!is_among(count->variable, &vote.items[j], read))
                return true;
    }
    return false;
}

// False when the model contradicts a reader.
static bool settle(const struct count *count, struct value *value) {
    bool flag = count->source->phrases.count > 0;
    if (value->state == VALUE_KNOWN && !flag)
        return !contradicts(count, value);
    struct value agreed = agreed_value(count, flag ? value : NULL);
    bool only_described = count->source->reader == READER_NONE && !count->source->args.count;
    if (agreed.state == VALUE_MISSING && count->variable->optional && only_described)
        *value = (struct value){.state = VALUE_ABSENT, .source = FACT_FROM_LLM};
    else if (agreed.state != VALUE_MISSING && (!flag || agreed.state != VALUE_KNOWN || agreed.flag))
        *value = agreed;
    return true;
}

void votes_merge(const struct text_reader *reader, const struct policy *policy, const struct action *action,
                 struct form form, struct votes votes, struct arena *arena, struct facts *facts) {
    const struct variable *contradicted = NULL;
    for (const struct form_field *field = form.fields; field < form.fields + form.count; field++) {
        struct count count = {reader,        arena, action, &policy->variables[field->variable],
                              field->source, votes};
        if (!settle(&count, &facts->values[field->variable]) && !contradicted)
            contradicted = count.variable;
    }
    extract_reconsider(policy, arena, facts);
    if (contradicted)
        facts_refuse(facts, RESULT_IMPOSSIBLE, STR("llm_contradiction"),
                     arena_printf(arena,
                                  "the LLM reads another %.*s in the text than the built-in reader does",
                                  STR_ARG(contradicted->name)));
}
