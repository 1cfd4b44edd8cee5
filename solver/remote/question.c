#include "solver/remote/question.h"

#include "base/clock.h"
#include "base/hex.h"
#include "base/json_write.h"
#include "schemas/action_codec.h"

// The action with only what a verdict can depend on: no names, no time of its own, no signatures, and its
// context only when that is trusted.
static struct action content_of(const struct remote_question *question) {
    const struct action *action = question->action;
    return (struct action){
        .time_ms = TIME_ABSENT,
        .tool = action->tool,
        .text = action->text,
        .boundary = action->boundary,
        .args = action->args,
        .context = question->trusted ? action->context : NULL,
        .evidence = action->evidence,
        .evidence_count = action->evidence_count,
    };
}

static void write_totals(struct buf *out, const struct remote_question *question) {
    const struct policy *policy = question->policy;
    buf_add(out, STR(",\"totals\":{"));
    for (size_t i = 0; i < policy->total_count; i++) {
        size_t variable = policy->totals[i].variable;
        if (question->facts->values[variable].state != VALUE_KNOWN)
            continue;
        json_write_comma(out);
        json_write_string(out, policy->variables[variable].name);
        buf_add(out, STR(":\""));
        decimal_write(out, question->facts->values[variable].number);
        buf_add_char(out, '"');
    }
    buf_add_char(out, '}');
}

struct digest question_write(struct buf *out, const struct remote_question *question, str service) {
    size_t start = out->len;
    struct action content = content_of(question);
    buf_add(out, STR("{\"policy_hash\":\""));
    hex_write(out, digest_str(&question->policy->hash));
    buf_add_char(out, '"');
    if (question->trusted)
        json_member_bool(out, "trusted", true);
    if (question->approved)
        json_member_bool(out, "approved", true);
    // Only evidence has an age. Without it the answer holds at any time, and can be reused.
    if (content.evidence_count)
        json_member_int(out, "time_ms", question->now_ms);
    write_totals(out, question);
    json_write_key(out, "action");

    size_t action_start = out->len;
    action_write_json(out, &content);
    struct digest key = sha256_parts((str[]){service, str_slice(buf_str(out), start, out->len)}, 2);

    // The names are sent, for the verifier's own records, but stay out of the key.
    out->len = action_start;
    content.id = question->action->id;
    content.agent = question->action->agent;
    content.run = question->action->run;
    action_write_json(out, &content);
    buf_add_char(out, '}');
    return key;
}

static bool read_flag(const struct json *object, const char *key, bool *flag, struct error *error) {
    const struct json *value = json_get(object, key);
    *flag = json_is(value, JSON_TRUE);
    return !value || *flag || value->type == JSON_FALSE ||
           error_set(error, "`%s` must be true or false", key);
}

bool question_read(struct arena *arena, str text, struct received_question *question, struct error *error) {
    const struct json *object = json_parse(arena, text, error);
    if (!object)
        return false;
    const struct json *time = json_get(object, "time_ms"), *action = json_get(object, "action");
    *question = (struct received_question){.totals = json_get(object, "totals"), .now_ms = TIME_ABSENT};
    if (!hex_parse(json_string(json_get(object, "policy_hash")), question->policy_hash.bytes, SHA256_SIZE))
        return error_set(error, "`policy_hash` must be 64 hexadecimal digits");
    if (question->totals && question->totals->type != JSON_OBJECT)
        return error_set(error, "`totals` must be an object");
    if (time && (time->type != JSON_NUMBER || !str_to_int(time->text, &question->now_ms) ||
                 question->now_ms < 0 || question->now_ms > CLOCK_MAX_MS))
        return error_set(error, "`time_ms` must be milliseconds since 1970");
    if (!json_is(action, JSON_OBJECT))
        return error_set(error, "`action` must be an object");
    return read_flag(object, "trusted", &question->trusted, error) &&
           read_flag(object, "approved", &question->approved, error) &&
           action_from_json(arena, action, STR("unnamed"), &question->action, error);
}
