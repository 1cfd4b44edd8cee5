#include "schemas/decision_avro.h"

static struct str_list get_strings(struct wire *wire, struct arena *arena) {
    str *items = NULL;
    size_t count = 0;
    for (int64_t left = 0; wire_next_item(wire, &left);)
        *ARENA_PUSH(arena, items, count) = wire_string(wire);
    return (struct str_list){items, count};
}

static void get_opinion(struct wire *wire, struct opinion *opinion) {
    opinion->backend = wire_string(wire);
    if (wire_present(wire))
        opinion->result = wire_index(wire, COUNT_OF(result_names));
    opinion->cached = wire_bool(wire);
    opinion->latency_ms = wire_long(wire);
    opinion->check_id = wire_string(wire);
    opinion->proof_id = wire_string(wire);
}

static void get_verdict(struct wire *wire, struct arena *arena, struct decision *decision) {
    if (wire_long(wire) != DECISION_FORMAT_VERSION)
        wire_fail(wire, "it is not a decision of the version that this program reads");
    decision->type = wire_index(wire, COUNT_OF(decision_type_names));
    decision->action_id = wire_string(wire);
    decision->agent = wire_string(wire);
    decision->run = wire_string(wire);
    decision->partition = wire_int(wire);
    decision->offset = wire_long(wire);
    decision->result = wire_index(wire, COUNT_OF(result_names));
    decision->outcome = wire_index(wire, COUNT_OF(outcome_names));
    decision->disposition = wire_index(wire, COUNT_OF(disposition_names));
    decision->duplicate = wire_bool(wire);
    decision->retryable = wire_bool(wire);
    decision->trusted = wire_bool(wire);
    get_opinion(wire, &decision->local);
    get_opinion(wire, &decision->remote);
    decision->disagreement = wire_bool(wire);
    decision->policy = wire_string(wire);
    wire_fixed(wire, decision->policy_hash.bytes, SHA256_SIZE);
    decision->time_ms = wire_time(wire);
    decision->expires_ms = wire_time(wire);
    decision->missing = get_strings(wire, arena);
}

static void get_reason(struct wire *wire, struct reason *reason) {
    reason->code = wire_string(wire);
    reason->rule = wire_string(wire);
    reason->message = wire_string(wire);
}

static void get_fact(struct wire *wire, struct arena *arena, struct fact *fact) {
    fact->name = wire_string(wire);
    fact->form = wire_index(wire, FACT_LIST + 1);
    if (fact->form == FACT_LIST)
        fact->items = get_strings(wire, arena);
    else if (fact->form == FACT_BOOL)
        fact->text = wire_bool(wire) ? STR("true") : STR("false");
    else
        fact->text = wire_string(wire);
    fact->source = wire_index(wire, COUNT_OF(fact_source_names));
}

static void get_next_step(struct wire *wire, struct next_step *step) {
    step->code = wire_string(wire);
    step->variable = wire_string(wire);
    step->value = wire_string(wire);
    step->message = wire_string(wire);
}

static void get_addition(struct wire *wire, struct addition *addition) {
    addition->total = wire_string(wire);
    addition->key = wire_string(wire);
    if (!decimal_parse(wire_string(wire), &addition->amount))
        wire_fail(wire, "an amount is not a decimal");
    addition->time_ms = wire_time(wire);
    addition->window_ms = wire_long(wire);
    addition->expires_ms = wire_time(wire);
}

static void get_facts(struct wire *wire, struct arena *arena, struct decision *decision) {
    for (int64_t left = 0; wire_next_item(wire, &left);)
        get_reason(wire, ARENA_PUSH(arena, decision->reasons, decision->reason_count));
    for (int64_t left = 0; wire_next_item(wire, &left);)
        get_fact(wire, arena, ARENA_PUSH(arena, decision->facts, decision->fact_count));
    for (int64_t left = 0; wire_next_item(wire, &left);)
        get_next_step(wire, ARENA_PUSH(arena, decision->next_steps, decision->next_step_count));
    decision->advice = wire_string(wire);
    for (int64_t left = 0; wire_next_item(wire, &left);)
        get_addition(wire, ARENA_PUSH(arena, decision->added, decision->added_count));
}

static void get_path(struct wire *wire, struct arena *arena, struct receipt *receipt) {
    struct digest *path = arena_alloc(arena, RECEIPT_MAX_PATH * sizeof *path);
    receipt->path = path;
    for (int64_t left = 0; wire_next_item(wire, &left);) {
        if (receipt->path_count < RECEIPT_MAX_PATH)
            wire_fixed(wire, path[receipt->path_count++].bytes, SHA256_SIZE);
        else
            wire_fail(wire, "the receipt's path is too long");
    }
}

static bool get_fixed_if_present(struct wire *wire, void *bytes, size_t size) {
    bool present = wire_present(wire);
    if (present)
        wire_fixed(wire, bytes, size);
    return present;
}

static const struct receipt *get_receipt(struct wire *wire, struct arena *arena) {
    struct receipt *receipt = ARENA_NEW(arena, struct receipt);
    receipt->first_sequence = wire_long(wire);
    receipt->size = wire_int(wire);
    receipt->index = wire_int(wire);
    if (!receipt_in_range(receipt))
        wire_fail(wire, "the receipt's sequence numbers are out of range");
    wire_fixed(wire, receipt->previous_root.bytes, SHA256_SIZE);
    wire_fixed(wire, receipt->root.bytes, SHA256_SIZE);
    get_path(wire, arena, receipt);
    signature_get_avro(wire, &receipt->signature);
    get_fixed_if_present(wire, receipt->action_salt, SALT_SIZE);
    get_fixed_if_present(wire, receipt->facts_salt, SALT_SIZE);
    receipt->redacted = get_fixed_if_present(wire, receipt->action_digest.bytes, SHA256_SIZE);
    get_fixed_if_present(wire, receipt->facts_digest.bytes, SHA256_SIZE);
    return receipt;
}

bool decision_get_avro(str body, struct arena *arena, struct decision *decision, struct error *error) {
    struct wire wire = wire_open(body);
    *decision = (struct decision){0};
    get_verdict(&wire, arena, decision);
    get_facts(&wire, arena, decision);
    if (wire_present(&wire)) {
        struct action *action = arena_alloc(arena, sizeof *action);
        if (!action_get_avro(&wire, arena, action, error))
            return error_wrap(error, "\"action\"");
        decision->action = action;
    }
    if (wire_present(&wire))
        decision->receipt = get_receipt(&wire, arena);
    return wire_finish(&wire, true, error);
}
