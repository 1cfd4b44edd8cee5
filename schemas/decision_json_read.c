#include "schemas/action_codec.h"
#include "schemas/decision_json.h"
#include "schemas/json_field.h"

static bool read_strings(struct arena *arena, const struct json *list, struct str_list *strings) {
    str *items = ARENA_ARRAY(arena, str, list->count);
    *strings = (struct str_list){items, list->count};
    for (const struct json *item = list->first; item; item = item->next) {
        if (item->type != JSON_STRING)
            return false;
        *items++ = item->text;
    }
    return list->type == JSON_ARRAY;
}

static bool read_missing(struct arena *arena, const struct json *object, struct decision *decision,
                         struct error *error) {
    const struct json *list = field_find(object, "missing");
    return !list || read_strings(arena, list, &decision->missing) ||
           error_set(error, "\"missing\" must be a list of strings");
}

static bool read_reasons(struct arena *arena, const struct json *object, struct decision *decision,
                         struct error *error) {
    const struct json *item;
    if (!field_list(object, "reasons", JSON_OBJECT, &item, &decision->reason_count, error))
        return false;
    decision->reasons = ARENA_ARRAY(arena, struct reason, decision->reason_count);
    for (struct reason *next = decision->reasons; item; item = item->next, next++)
        if (!field_string(item, "code", &next->code, error) ||
            !field_string(item, "rule", &next->rule, error) ||
            !field_string(item, "message", &next->message, error))
            return error_wrap(error, "\"reasons\"");
    return true;
}

static bool read_fact(struct arena *arena, const struct json *value, str source_name, struct fact *fact) {
    int source = str_index(source_name, fact_source_names, COUNT_OF(fact_source_names));
    *fact = (struct fact){.name = value->key, .source = source < 0 ? 0 : source, .text = value->text};
    if (value->type == JSON_TRUE || value->type == JSON_FALSE) {
        fact->form = FACT_BOOL;
        fact->text = value->type == JSON_TRUE ? STR("true") : STR("false");
    } else if (value->type != JSON_STRING) {
        fact->form = FACT_LIST;
        return source >= 0 && read_strings(arena, value, &fact->items);
    }
    return source >= 0;
}

static bool read_facts(struct arena *arena, const struct json *object, struct decision *decision,
                       struct error *error) {
    const struct json *facts, *sources;
    if (!field_typed(object, "facts", JSON_OBJECT, &facts, error) ||
        !field_typed(object, "sources", JSON_OBJECT, &sources, error))
        return false;
    decision->facts = ARENA_ARRAY(arena, struct fact, facts ? facts->count : 0);
    const struct json *source = json_first(sources); // in the same order, as we write them
    for (const struct json *value = json_first(facts); value; value = value->next) {
        if (!source || !str_eq(source->key, value->key))
            source = json_find(sources, value->key);
        if (!source ||
            !read_fact(arena, value, json_string(source), &decision->facts[decision->fact_count++]))
            return error_set(error, "the fact \"%.*s\" has a wrong type or no known source",
                             STR_ARG(value->key));
        source = source->next;
    }
    return true;
}

static bool read_next_steps(struct arena *arena, const struct json *object, struct decision *decision,
                            struct error *error) {
    const struct json *item;
    if (!field_list(object, "next_steps", JSON_OBJECT, &item, &decision->next_step_count, error))
        return false;
    decision->next_steps = ARENA_ARRAY(arena, struct next_step, decision->next_step_count);
    for (struct next_step *next = decision->next_steps; item; item = item->next, next++)
        if (!field_string(item, "code", &next->code, error) ||
            !field_string(item, "variable", &next->variable, error) ||
            !field_string(item, "value", &next->value, error) ||
            !field_string(item, "message", &next->message, error))
            return error_wrap(error, "\"next_steps\"");
    return true;
}

static bool read_opinion(const struct json *object, const char *key, struct opinion *opinion,
                         struct error *error) {
    const struct json *given;
    int result = RESULT_UNSAT;
    if (!field_typed(object, key, JSON_OBJECT, &given, error))
        return false;
    if (!field_string(given, "backend", &opinion->backend, error) ||
        (opinion_given(opinion) &&
         !(field_name(given, "result", result_names, COUNT_OF(result_names), &result, error) &&
           field_bool(given, "cached", &opinion->cached, error) &&
           field_int(given, "latency_ms", &opinion->latency_ms, error) &&
           field_string(given, "check_id", &opinion->check_id, error) &&
           field_string(given, "proof_id", &opinion->proof_id, error))))
        return error_wrap(error, "\"%s\"", key);
    opinion->result = (enum result)result;
    return true;
}

static bool read_added(struct arena *arena, const struct json *object, struct decision *decision,
                       struct error *error) {
    const struct json *item;
    if (!field_list(object, "added", JSON_OBJECT, &item, &decision->added_count, error))
        return false;
    decision->added = ARENA_ARRAY(arena, struct addition, decision->added_count);
    for (struct addition *next = decision->added; item; item = item->next, next++) {
        if (!decimal_parse(json_string(json_get(item, "amount")), &next->amount))
            return error_set(error, "\"added\": \"amount\" must be a decimal in a string");
        if (!field_string(item, "total", &next->total, error) ||
            !field_string(item, "key", &next->key, error) ||
            !field_time(item, "time", &next->time_ms, error) ||
            !field_int(item, "window_ms", &next->window_ms, error) ||
            !field_time(item, "expires", &next->expires_ms, error))
            return error_wrap(error, "\"added\"");
    }
    return true;
}

static bool read_path(struct arena *arena, const struct json *object, struct receipt *receipt,
                      struct error *error) {
    const struct json *item;
    if (!field_list(object, "path", JSON_STRING, &item, &receipt->path_count, error))
        return false;
    struct digest *next = arena_alloc(arena, receipt->path_count * sizeof *next);
    for (receipt->path = next; item; item = item->next, next++)
        if (!hex_parse(item->text, next->bytes, SHA256_SIZE))
            return error_set(error, "each item of \"path\" must be %d hexadecimal digits", 2 * SHA256_SIZE);
    return true;
}

static bool read_contents(const struct json *object, struct receipt *receipt, struct error *error) {
    receipt->redacted = field_find(object, "action_hash");
    if (receipt->redacted)
        return field_hex(object, "action_hash", receipt->action_digest.bytes, SHA256_SIZE, error) &&
               field_hex(object, "facts_hash", receipt->facts_digest.bytes, SHA256_SIZE, error);
    return field_hex(object, "action_salt", receipt->action_salt, SALT_SIZE, error) &&
           field_hex(object, "facts_salt", receipt->facts_salt, SALT_SIZE, error);
}

static bool read_receipt(struct arena *arena, const struct json *object, struct decision *decision,
                         struct error *error) {
    const struct json *given;
    if (!field_typed(object, "receipt", JSON_OBJECT, &given, error))
        return false;
    if (!given)
        return true;
    struct receipt *receipt = ARENA_NEW(arena, struct receipt);
    decision->receipt = receipt;
    return (field_int(given, "first_sequence", &receipt->first_sequence, error) &&
            field_int32(given, "size", &receipt->size, error) &&
            field_int32(given, "index", &receipt->index, error) &&
            (receipt_in_range(receipt) || error_set(error, "its sequence numbers are out of range")) &&
            field_hex(given, "previous_root", receipt->previous_root.bytes, SHA256_SIZE, error) &&
            field_hex(given, "root", receipt->root.bytes, SHA256_SIZE, error) &&
            read_path(arena, given, receipt, error) && field_signature(given, &receipt->signature, error) &&
            read_contents(given, receipt, error)) ||
           error_wrap(error, "\"receipt\"");
}

static bool read_action(struct arena *arena, const struct json *object, struct decision *decision,
                        struct error *error) {
    const struct json *given = field_find(object, "action");
    if (!given)
        return true;
    struct action *action = arena_alloc(arena, sizeof *action);
    decision->action = action;
    return action_from_json(arena, given, (str){0}, action, error) || error_wrap(error, "\"action\"");
}

static bool read_verdict(const struct json *object, struct decision *decision, struct error *error) {
    int type, result, outcome, disposition;
    if (!field_name(object, "type", decision_type_names, COUNT_OF(decision_type_names), &type, error) ||
        !field_name(object, "result", result_names, COUNT_OF(result_names), &result, error) ||
        !field_name(object, "outcome", outcome_names, COUNT_OF(outcome_names), &outcome, error) ||
        !field_name(object, "disposition", disposition_names, COUNT_OF(disposition_names), &disposition,
                    error))
        return false;
    decision->type = (enum decision_type)type;
    decision->result = (enum result)result;
    decision->outcome = (enum outcome)outcome;
    decision->disposition = (enum disposition)disposition;
    return field_bool(object, "duplicate", &decision->duplicate, error) &&
           field_bool(object, "retryable", &decision->retryable, error) &&
           field_bool(object, "trusted", &decision->trusted, error) &&
           field_bool(object, "disagreement", &decision->disagreement, error) &&
           read_opinion(object, "local", &decision->local, error) &&
           read_opinion(object, "remote", &decision->remote, error);
}

bool decision_from_json(struct arena *arena, const struct json *object, struct decision *decision,
                        struct error *error) {
    *decision = (struct decision){0};
    int64_t version;
    if (!json_get(object, "version"))
        return error_set(error, "not a decision: it has no \"version\"");
    if (!field_int(object, "version", &version, error) || version != DECISION_FORMAT_VERSION)
        return error_set(error, "the decision's \"version\" is not %d, which this program reads",
                         DECISION_FORMAT_VERSION);
    return field_string(object, "action_id", &decision->action_id, error) &&
           field_string(object, "agent", &decision->agent, error) &&
           field_string(object, "run", &decision->run, error) &&
           field_int32(object, "partition", &decision->partition, error) &&
           field_int(object, "offset", &decision->offset, error) && read_verdict(object, decision, error) &&
           read_reasons(arena, object, decision, error) && read_facts(arena, object, decision, error) &&
           read_missing(arena, object, decision, error) && read_next_steps(arena, object, decision, error) &&
           field_string(object, "advice", &decision->advice, error) &&
           field_string(object, "policy", &decision->policy, error) &&
           field_hex(object, "policy_hash", decision->policy_hash.bytes, SHA256_SIZE, error) &&
           field_time(object, "time", &decision->time_ms, error) &&
           field_time(object, "expires", &decision->expires_ms, error) &&
           read_added(arena, object, decision, error) && read_action(arena, object, decision, error) &&
           read_receipt(arena, object, decision, error);
}
