#include "schemas/decision_avro.h"
#include "schemas/sorted.h"

static void put_opinion(struct buf *out, const struct opinion *opinion) {
    static const struct opinion none = {.backend = STR_INIT("none")};
    bool given = opinion_given(opinion);
    opinion = given ? opinion : &none;
    wire_put_string(out, opinion->backend);
    if (wire_put_present(out, given))
        wire_put_index(out, opinion->result);
    wire_put_bool(out, opinion->cached);
    buf_add_long(out, opinion->latency_ms);
    wire_put_string(out, opinion->check_id);
    wire_put_string(out, opinion->proof_id);
}

static void put_verdict(struct buf *out, const struct decision *decision) {
    buf_add_long(out, DECISION_FORMAT_VERSION);
    wire_put_index(out, decision->type);
    wire_put_string(out, decision->action_id);
    wire_put_string(out, decision->agent);
    wire_put_string(out, decision->run);
    buf_add_long(out, decision->partition);
    buf_add_long(out, decision->offset);
    wire_put_index(out, decision->result);
    wire_put_index(out, decision->outcome);
    wire_put_index(out, decision->disposition);
    wire_put_bool(out, decision->duplicate);
    wire_put_bool(out, decision->retryable);
    wire_put_bool(out, decision->trusted);
    put_opinion(out, &decision->local);
    put_opinion(out, &decision->remote);
    wire_put_bool(out, decision->disagreement);
    wire_put_string(out, decision->policy);
    buf_add(out, digest_str(&decision->policy_hash));
    wire_put_time(out, decision->time_ms);
    wire_put_time(out, decision->expires_ms);
    wire_put_strings(out, decision->missing);
}

static void put_reasons(struct buf *out, const struct decision *decision) {
    wire_start_array(out, decision->reason_count);
    for (size_t i = 0; i < decision->reason_count; i++) {
        wire_put_string(out, decision->reasons[i].code);
        wire_put_string(out, decision->reasons[i].rule);
        wire_put_string(out, decision->reasons[i].message);
    }
    wire_end_array(out);
}

static void put_fact(struct buf *out, const struct fact *fact) {
    wire_put_string(out, fact->name);
    wire_put_index(out, fact->form);
    if (fact->form == FACT_LIST)
        wire_put_strings(out, fact->items);
    else if (fact->form == FACT_BOOL)
        wire_put_bool(out, str_eq(fact->text, STR("true")));
    else
        wire_put_string(out, fact->text);
    wire_put_index(out, fact->source);
}

// By name, since in JSON they are an object's members, whose order a library may change.
static void put_facts(struct buf *out, const struct decision *decision) {
    struct sorted facts;
    struct named *entries = sorted_start(&facts, decision->fact_count);
    for (size_t i = 0; i < decision->fact_count; i++)
        entries[i] = (struct named){decision->facts[i].name, &decision->facts[i]};
    sorted_order(&facts, decision->fact_count);
    wire_start_array(out, decision->fact_count);
    for (size_t i = 0; i < decision->fact_count; i++)
        put_fact(out, entries[i].item);
    wire_end_array(out);
    sorted_free(&facts);
}

static void put_next_steps(struct buf *out, const struct decision *decision) {
    wire_start_array(out, decision->next_step_count);
    for (size_t i = 0; i < decision->next_step_count; i++) {
        const struct next_step *step = &decision->next_steps[i];
        wire_put_string(out, step->code);
        wire_put_string(out, step->variable);
        wire_put_string(out, step->value);
        wire_put_string(out, step->message);
    }
    wire_end_array(out);
}

static void put_added(struct buf *out, const struct decision *decision) {
    wire_start_array(out, decision->added_count);
    for (size_t i = 0; i < decision->added_count; i++) {
        const struct addition *addition = &decision->added[i];
        wire_put_string(out, addition->total);
        wire_put_string(out, addition->key);
        size_t amount_start = out->len;
        decimal_write(out, addition->amount);
        wire_prefix_length(out, amount_start);
        wire_put_time(out, addition->time_ms);
        buf_add_long(out, addition->window_ms);
        wire_put_time(out, addition->expires_ms);
    }
    wire_end_array(out);
}

struct decision_parts decision_put_parts(struct buf *out, const struct decision *decision) {
    struct decision_parts parts = {.verdict_start = out->len};
    put_verdict(out, decision);
    parts.facts_start = out->len;
    put_reasons(out, decision);
    put_facts(out, decision);
    put_next_steps(out, decision);
    wire_put_string(out, decision->advice);
    put_added(out, decision);
    parts.facts_end = out->len;
    wire_put_present(out, decision->action);
    parts.action_start = out->len;
    if (decision->action)
        action_put_avro(out, decision->action);
    parts.action_end = out->len;
    return parts;
}

static void put_fixed_if(struct buf *out, bool present, const void *bytes, size_t size) {
    if (wire_put_present(out, present))
        buf_add_bytes(out, bytes, size);
}

void decision_put_receipt(struct buf *out, const struct receipt *receipt) {
    wire_put_present(out, receipt);
    if (!receipt)
        return;
    buf_add_long(out, receipt->first_sequence);
    buf_add_long(out, receipt->size);
    buf_add_long(out, receipt->index);
    buf_add(out, digest_str(&receipt->previous_root));
    buf_add(out, digest_str(&receipt->root));
    wire_start_array(out, receipt->path_count);
    buf_add_bytes(out, receipt->path, receipt->path_count * sizeof *receipt->path);
    wire_end_array(out);
    signature_put_avro(out, &receipt->signature);
    put_fixed_if(out, !receipt->redacted, receipt->action_salt, SALT_SIZE);
    put_fixed_if(out, !receipt->redacted, receipt->facts_salt, SALT_SIZE);
    put_fixed_if(out, receipt->redacted, receipt->action_digest.bytes, SHA256_SIZE);
    put_fixed_if(out, receipt->redacted, receipt->facts_digest.bytes, SHA256_SIZE);
}
