#include "schemas/action_codec.h"
#include "schemas/decision_json.h"
#include "schemas/json_field.h"

static void write_strings(struct buf *out, struct str_list list) {
    buf_add_char(out, '[');
    for (size_t i = 0; i < list.count; i++) {
        json_write_comma(out);
        json_write_string(out, list.items[i]);
    }
    buf_add_char(out, ']');
}

static void write_reasons(struct buf *out, const struct decision *decision) {
    buf_add(out, STR(",\"reasons\":["));
    for (size_t i = 0; i < decision->reason_count; i++) {
        const struct reason *reason = &decision->reasons[i];
        json_write_comma(out);
        buf_add(out, STR("{\"code\":"));
        json_write_string(out, reason->code);
        PUT_STRING(out, "rule", reason->rule);
        PUT_STRING(out, "message", reason->message);
        buf_add_char(out, '}');
    }
    buf_add_char(out, ']');
}

static void write_fact_name(struct buf *out, const struct fact *fact) {
    json_write_comma(out);
    json_write_string(out, fact->name);
    buf_add_char(out, ':');
}

static void write_facts(struct buf *out, const struct decision *decision) {
    buf_add(out, STR(",\"facts\":{"));
    for (size_t i = 0; i < decision->fact_count; i++) {
        const struct fact *fact = &decision->facts[i];
        write_fact_name(out, fact);
        if (fact->form == FACT_LIST)
            write_strings(out, fact->items);
        else if (fact->form == FACT_BOOL)
            put_bool(out, str_eq(fact->text, STR("true")));
        else
            json_write_string(out, fact->text);
    }
    buf_add(out, STR("},\"sources\":{"));
    for (size_t i = 0; i < decision->fact_count; i++) {
        write_fact_name(out, &decision->facts[i]);
        put_name(out, fact_source_names[decision->facts[i].source]);
    }
    buf_add_char(out, '}');
}

static void write_next_steps(struct buf *out, const struct decision *decision) {
    buf_add(out, STR(",\"next_steps\":["));
    for (size_t i = 0; i < decision->next_step_count; i++) {
        const struct next_step *step = &decision->next_steps[i];
        json_write_comma(out);
        buf_add(out, STR("{\"code\":"));
        json_write_string(out, step->code);
        PUT_STRING(out, "variable", step->variable);
        PUT_STRING(out, "value", step->value);
        PUT_STRING(out, "message", step->message);
        buf_add_char(out, '}');
    }
    buf_add_char(out, ']');
}

static void write_opinion(struct buf *out, const struct opinion *opinion) {
    if (!opinion_given(opinion)) {
        buf_add(out, STR("{\"backend\":\"none\",\"result\":null,\"cached\":false}"));
        return;
    }
    buf_add(out, STR("{\"backend\":"));
    json_write_string(out, opinion->backend);
    PUT_NAME(out, "result", result_names[opinion->result]);
    PUT_BOOL(out, "cached", opinion->cached);
    if (opinion->latency_ms)
        PUT_INT(out, "latency_ms", opinion->latency_ms);
    if (opinion->check_id.len)
        PUT_STRING(out, "check_id", opinion->check_id);
    if (opinion->proof_id.len)
        PUT_STRING(out, "proof_id", opinion->proof_id);
    buf_add_char(out, '}');
}

static void write_added(struct buf *out, const struct decision *decision) {
    buf_add(out, STR(",\"added\":["));
    for (size_t i = 0; i < decision->added_count; i++) {
        const struct addition *addition = &decision->added[i];
        json_write_comma(out);
        buf_add(out, STR("{\"total\":"));
        json_write_string(out, addition->total);
        PUT_STRING(out, "key", addition->key);
        PUT_QUOTED(out, "amount", decimal_write(out, addition->amount));
        PUT_TIME(out, "time", addition->time_ms);
        PUT_INT(out, "window_ms", addition->window_ms);
        PUT_TIME(out, "expires", addition->expires_ms);
        buf_add_char(out, '}');
    }
    buf_add_char(out, ']');
}

static void write_receipt(struct buf *out, const struct receipt *receipt) {
    buf_add(out, STR(",\"receipt\":{\"first_sequence\":"));
    buf_add_int(out, receipt->first_sequence);
    PUT_INT(out, "size", receipt->size);
    PUT_INT(out, "index", receipt->index);
    PUT_HEX(out, "previous_root", receipt->previous_root.bytes);
    PUT_HEX(out, "root", receipt->root.bytes);
    buf_add(out, STR(",\"path\":["));
    for (size_t i = 0; i < receipt->path_count; i++) {
        json_write_comma(out);
        put_hex(out, receipt->path[i].bytes, SHA256_SIZE);
    }
    buf_add_char(out, ']');
    put_signature(out, &receipt->signature);
    if (receipt->redacted) {
        PUT_HEX(out, "action_hash", receipt->action_digest.bytes);
        PUT_HEX(out, "facts_hash", receipt->facts_digest.bytes);
    } else {
        PUT_HEX(out, "action_salt", receipt->action_salt);
        PUT_HEX(out, "facts_salt", receipt->facts_salt);
    }
    buf_add_char(out, '}');
}

void decision_write_json(struct buf *out, const struct decision *decision) {
    _Static_assert(DECISION_FORMAT_VERSION == 1, "the version is part of the first literal");
    buf_add(out, STR("{\"version\":1,\"type\":"));
    put_name(out, decision_type_names[decision->type]);
    PUT_STRING(out, "action_id", decision->action_id);
    PUT_STRING(out, "agent", decision->agent);
    PUT_STRING(out, "run", decision->run);
    PUT_NAME(out, "result", result_names[decision->result]);
    PUT_NAME(out, "outcome", outcome_names[decision->outcome]);
    PUT_NAME(out, "disposition", disposition_names[decision->disposition]);
    write_reasons(out, decision);
    write_facts(out, decision);
    PUT_KEY(out, "missing");
    write_strings(out, decision->missing);
    write_next_steps(out, decision);
    PUT_STRING(out, "advice", decision->advice);
    PUT_BOOL(out, "duplicate", decision->duplicate);
    PUT_BOOL(out, "retryable", decision->retryable);
    PUT_BOOL(out, "trusted", decision->trusted);
    PUT_KEY(out, "local");
    write_opinion(out, &decision->local);
    PUT_KEY(out, "remote");
    write_opinion(out, &decision->remote);
    PUT_BOOL(out, "disagreement", decision->disagreement);
    PUT_STRING(out, "policy", decision->policy);
    PUT_HEX(out, "policy_hash", decision->policy_hash.bytes);
    PUT_TIME(out, "time", decision->time_ms);
    PUT_TIME(out, "expires", decision->expires_ms);
    PUT_INT(out, "partition", decision->partition);
    PUT_INT(out, "offset", decision->offset);
    write_added(out, decision);
    PUT_KEY(out, "action");
    if (decision->action)
        action_write_json(out, decision->action);
    else
        buf_add(out, STR("null"));
    if (decision->receipt)
        write_receipt(out, decision->receipt);
    buf_add_char(out, '}');
}
