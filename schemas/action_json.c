#include "schemas/action_codec.h"
#include "schemas/json_field.h"
#include "schemas/tool_call.h"

static bool read_evidence(struct arena *arena, const struct json *object, struct action *action,
                          struct error *error) {
    const struct json *item;
    if (!field_list(object, "evidence", JSON_OBJECT, &item, &action->evidence_count, error))
        return false;
    action->evidence = ARENA_ARRAY(arena, struct evidence, action->evidence_count);
    for (struct evidence *next = action->evidence; item; item = item->next, next++)
        if (!field_string(item, "kind", &next->kind, error) ||
            !field_string(item, "ref", &next->ref, error) ||
            !field_time_or_none(item, "time", &next->time_ms, error))
            return error_wrap(error, "\"evidence\"");
    return true;
}

static bool read_approval(struct arena *arena, const struct json *object, struct action *action,
                          struct error *error) {
    const struct json *given;
    if (!field_typed(object, "approval", JSON_OBJECT, &given, error))
        return false;
    struct approval *approval = ARENA_NEW(arena, struct approval);
    action->approval = approval;
    return (field_bool(given, "granted", &approval->granted, error) &&
            field_hex(given, "policy_hash", approval->policy_hash.bytes, SHA256_SIZE, error) &&
            field_time(given, "held_time", &approval->held_time_ms, error) &&
            field_time(given, "expires", &approval->expires_ms, error) &&
            field_string(given, "note", &approval->note, error) &&
            field_signature(given, &approval->signature, error)) ||
           error_wrap(error, "\"approval\"");
}

static bool read_report(struct arena *arena, const struct json *object, struct action *action,
                        struct error *error) {
    const struct json *given;
    if (!field_typed(object, "report", JSON_OBJECT, &given, error))
        return false;
    struct report *report = ARENA_NEW(arena, struct report);
    int status;
    if (!field_name(given, "status", report_status_names, COUNT_OF(report_status_names), &status, error) ||
        !field_time(given, "decision_time", &report->decision_time_ms, error) ||
        !field_string(given, "detail", &report->detail, error) ||
        !field_signature(given, &report->signature, error))
        return error_wrap(error, "\"report\"");
    report->status = (enum report_status)status;
    action->report = report;
    return true;
}

static bool read_boundary(const struct json *object, struct action *action, struct error *error) {
    int boundary;
    if (!field_name(object, "boundary", boundary_names, COUNT_OF(boundary_names), &boundary, error))
        return false;
    action->boundary = (enum boundary)boundary;
    return true;
}

static bool take_string(const struct json *member, const char *key, str *text, struct error *error) {
    *text = member->text;
    return member->type == JSON_STRING ||
           error_set(error, "\"%s\" must be a string, not %s", key, json_type_phrase(member));
}

// Members are visited, not sought, so that the fields that an action lacks cost nothing.
static bool read_member(struct arena *arena, const struct json *object, const struct json *member,
                        struct action *action, const struct json **call, struct error *error) {
    str key = member->key;
    if (str_eq(key, STR("id")))
        return take_string(member, "id", &action->id, error);
    if (str_eq(key, STR("agent")))
        return take_string(member, "agent", &action->agent, error);
    if (str_eq(key, STR("run")))
        return take_string(member, "run", &action->run, error);
    if (str_eq(key, STR("tool")))
        return take_string(member, "tool", &action->tool, error);
    if (str_eq(key, STR("args")))
        return field_typed(object, "args", JSON_OBJECT, &action->args, error);
    if (str_eq(key, STR("time")))
        return field_time_or_none(object, "time", &action->time_ms, error);
    if (str_eq(key, STR("text")))
        return take_string(member, "text", &action->text, error);
    if (str_eq(key, STR("policy")))
        return take_string(member, "policy", &action->policy, error);
    if (str_eq(key, STR("call")))
        return field_typed(object, "call", JSON_OBJECT, call, error);
    if (str_eq(key, STR("context")))
        return field_typed(object, "context", JSON_OBJECT, &action->context, error);
    if (str_eq(key, STR("boundary")))
        return read_boundary(object, action, error);
    if (str_eq(key, STR("evidence")))
        return read_evidence(arena, object, action, error);
    if (str_eq(key, STR("approval")))
        return read_approval(arena, object, action, error);
    return !str_eq(key, STR("report")) || read_report(arena, object, action, error);
}

static bool read_action(struct arena *arena, const struct json *object, str default_agent,
                        struct action *action, struct error *error) {
    if (!json_is(object, JSON_OBJECT))
        return error_set(error, "an action must be a JSON object, not %s", json_type_phrase(object));
    const struct json *call = NULL;
    for (const struct json *member = object->first; member; member = member->next)
        if (member->type != JSON_NULL && !read_member(arena, object, member, action, &call, error))
            return false;
    if (!action->agent.len)
        action->agent = default_agent;
    return (!call || tool_call_unwrap(arena, call, action, error)) && action_validate(action, error);
}

bool action_from_json(struct arena *arena, const struct json *object, str default_agent,
                      struct action *action, struct error *error) {
    *action = (struct action){.time_ms = TIME_ABSENT};
    if (read_action(arena, object, default_agent, action, error))
        return true;
    action->id = json_string(json_get(object, "id"));
    action->agent = field_find(object, "agent") ? json_string(json_get(object, "agent")) : default_agent;
    action->run = json_string(json_get(object, "run"));
    action_keep_names(action);
    return false;
}

static void write_evidence(struct buf *out, const struct action *action) {
    buf_add(out, STR(",\"evidence\":["));
    for (const struct evidence *item = action->evidence; item < action->evidence + action->evidence_count;
         item++) {
        json_write_comma(out);
        buf_add(out, STR("{\"kind\":"));
        json_write_string(out, item->kind);
        if (item->ref.len)
            PUT_STRING(out, "ref", item->ref);
        if (item->time_ms != TIME_ABSENT)
            PUT_TIME(out, "time", item->time_ms);
        buf_add_char(out, '}');
    }
    buf_add_char(out, ']');
}

static void write_approval(struct buf *out, const struct approval *approval) {
    buf_add(out, STR(",\"approval\":{\"granted\":"));
    put_bool(out, approval->granted);
    PUT_HEX(out, "policy_hash", approval->policy_hash.bytes);
    PUT_TIME(out, "held_time", approval->held_time_ms);
    PUT_TIME(out, "expires", approval->expires_ms);
    PUT_STRING(out, "note", approval->note);
    put_signature(out, &approval->signature);
    buf_add_char(out, '}');
}

static void write_report(struct buf *out, const struct report *report) {
    buf_add(out, STR(",\"report\":{\"status\":"));
    put_name(out, report_status_names[report->status]);
    PUT_TIME(out, "decision_time", report->decision_time_ms);
    PUT_STRING(out, "detail", report->detail);
    put_signature(out, &report->signature);
    buf_add_char(out, '}');
}

void action_write_json(struct buf *out, const struct action *action) {
    if (action->id.len) {
        buf_add(out, STR("{\"id\":"));
        json_write_string(out, action->id);
        PUT_KEY(out, "agent");
    } else {
        buf_add(out, STR("{\"agent\":"));
    }
    json_write_string(out, action->agent);
    if (action->run.len)
        PUT_STRING(out, "run", action->run);
    if (action->policy.len)
        PUT_STRING(out, "policy", action->policy);
    if (action->time_ms != TIME_ABSENT)
        PUT_TIME(out, "time", action->time_ms);
    if (action->tool.len)
        PUT_STRING(out, "tool", action->tool);
    if (action->args) {
        PUT_KEY(out, "args");
        json_write(out, action->args);
    }
    if (action->text.len)
        PUT_STRING(out, "text", action->text);
    if (action->boundary != BOUNDARY_ACTION_EXECUTE)
        PUT_NAME(out, "boundary", boundary_names[action->boundary]);
    if (action->evidence_count)
        write_evidence(out, action);
    if (action->context) {
        PUT_KEY(out, "context");
        json_write(out, action->context);
    }
    if (action->approval)
        write_approval(out, action->approval);
    if (action->report)
        write_report(out, action->report);
    buf_add_char(out, '}');
}
