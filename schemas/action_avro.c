#include "schemas/action_avro.h"

#include "base/json_write.h"
#include "schemas/tool_call.h"

static void put_text(struct buf *out, str text) {
    if (wire_put_present(out, text.len))
        wire_put_string(out, text);
}

static void put_time_or_none(struct buf *out, int64_t time_ms) {
    if (wire_put_present(out, time_ms != TIME_ABSENT))
        wire_put_time(out, time_ms);
}

// With sorted keys, so that a receipt holds however a JSON library orders them.
static void put_object(struct buf *out, const struct json *object) {
    if (!wire_put_present(out, object))
        return;
    size_t start = out->len;
    json_write_sorted(out, object);
    wire_prefix_length(out, start);
}

static void put_evidence(struct buf *out, const struct action *action) {
    wire_start_array(out, action->evidence_count);
    for (size_t i = 0; i < action->evidence_count; i++) {
        wire_put_string(out, action->evidence[i].kind);
        put_text(out, action->evidence[i].ref);
        put_time_or_none(out, action->evidence[i].time_ms);
    }
    wire_end_array(out);
}

static void put_approval(struct buf *out, const struct approval *approval) {
    wire_put_bool(out, approval->granted);
    buf_add(out, digest_str(&approval->policy_hash));
    wire_put_time(out, approval->held_time_ms);
    wire_put_time(out, approval->expires_ms);
    wire_put_string(out, approval->note);
    signature_put_avro(out, &approval->signature);
}

static void put_report(struct buf *out, const struct report *report) {
    wire_put_index(out, report->status);
    wire_put_time(out, report->decision_time_ms);
    wire_put_string(out, report->detail);
    signature_put_avro(out, &report->signature);
}

void action_put_avro(struct buf *out, const struct action *action) {
    put_text(out, action->id);
    wire_put_string(out, action->agent);
    put_text(out, action->run);
    put_text(out, action->policy);
    put_time_or_none(out, action->time_ms);
    put_text(out, action->tool);
    put_object(out, action->args);
    wire_put_present(out, false); // `call`, which has been unwrapped
    put_text(out, action->text);
    if (wire_put_present(out, action->boundary != BOUNDARY_ACTION_EXECUTE))
        wire_put_index(out, action->boundary);
    if (wire_put_present(out, action->evidence_count))
        put_evidence(out, action);
    put_object(out, action->context);
    if (wire_put_present(out, action->approval))
        put_approval(out, action->approval);
    if (wire_put_present(out, action->report))
        put_report(out, action->report);
}

static str get_text(struct wire *wire) {
    return wire_present(wire) ? wire_string(wire) : (str){0};
}

static int64_t get_time_or_none(struct wire *wire) {
    return wire_present(wire) ? wire_time(wire) : TIME_ABSENT;
}

static void get_evidence(struct wire *wire, struct arena *arena, struct action *action) {
    for (int64_t left = 0; action->evidence_count <= ACTION_MAX_EVIDENCE && wire_next_item(wire, &left);) {
        struct evidence *item = ARENA_PUSH(arena, action->evidence, action->evidence_count);
        item->kind = wire_string(wire);
        item->ref = get_text(wire);
        item->time_ms = get_time_or_none(wire);
    }
    _Static_assert(ACTION_MAX_EVIDENCE == 1000, "the message names the limit");
    if (action->evidence_count > ACTION_MAX_EVIDENCE)
        wire_fail(wire, "\"evidence\" is over the limit of 1000 items");
}

static const struct approval *get_approval(struct wire *wire, struct arena *arena) {
    struct approval *approval = ARENA_NEW(arena, struct approval);
    approval->granted = wire_bool(wire);
    wire_fixed(wire, approval->policy_hash.bytes, SHA256_SIZE);
    approval->held_time_ms = wire_time(wire);
    approval->expires_ms = wire_time(wire);
    approval->note = wire_string(wire);
    signature_get_avro(wire, &approval->signature);
    return approval;
}

static const struct report *get_report(struct wire *wire, struct arena *arena) {
    struct report *report = ARENA_NEW(arena, struct report);
    report->status = wire_index(wire, COUNT_OF(report_status_names));
    report->decision_time_ms = wire_time(wire);
    report->detail = wire_string(wire);
    signature_get_avro(wire, &report->signature);
    return report;
}

static bool parse_object(struct arena *arena, const char *key, str text, const struct json **object,
                         struct error *error) {
    *object = text.len ? object_from_text(arena, key, text, error) : NULL;
    return *object || !text.len;
}

bool action_get_avro(struct wire *wire, struct arena *arena, struct action *action, struct error *error) {
    *action = (struct action){0};
    action->id = get_text(wire);
    action->agent = wire_string(wire);
    action->run = get_text(wire);
    action->policy = get_text(wire);
    action->time_ms = get_time_or_none(wire);
    action->tool = get_text(wire);
    str args = get_text(wire);
    str call_text = get_text(wire);
    action->text = get_text(wire);
    if (wire_present(wire))
        action->boundary = wire_index(wire, COUNT_OF(boundary_names));
    if (wire_present(wire))
        get_evidence(wire, arena, action);
    str context = get_text(wire);
    action->approval = wire_present(wire) ? get_approval(wire, arena) : NULL;
    action->report = wire_present(wire) ? get_report(wire, arena) : NULL;

    const struct json *call;
    if (wire_finish(wire, false, error) && parse_object(arena, "args", args, &action->args, error) &&
        parse_object(arena, "context", context, &action->context, error) &&
        parse_object(arena, "call", call_text, &call, error) &&
        (!call || tool_call_unwrap(arena, call, action, error)) && action_validate(action, error))
        return true;
    action_keep_names(action);
    return false;
}
