#include "solver/remote/answer.h"

#include "base/json_write.h"
#include "base/utf8.h"

// What a service says ends up in a decision, whose size is capped.
enum { MAX_REASONS = 64, MAX_MESSAGE_BYTES = 512, MAX_ID_BYTES = 128 };

void answer_object(struct remote_answer *answer, struct arena *arena, enum result result,
                   struct reason reason) {
    if (result < answer->opinion.result)
        answer->opinion.result = result;
    if (answer->reason_count < MAX_REASONS)
        *ARENA_PUSH(arena, answer->reasons, answer->reason_count) = (struct reason){
            utf8_truncate(reason.code, MAX_ID_BYTES),
            utf8_truncate(reason.rule, MAX_ID_BYTES),
            utf8_truncate(reason.message, MAX_MESSAGE_BYTES),
        };
}

struct remote_answer answer_failure(struct arena *arena, str message, bool retryable) {
    struct remote_answer answer = {.opinion.result = RESULT_ERROR, .retryable = retryable};
    answer_object(&answer, arena, RESULT_ERROR,
                  (struct reason){.code = STR("remote_error"), .message = arena_copy(arena, message)});
    return answer;
}

static void write_text(struct buf *out, const char *key, str text) {
    if (text.len)
        json_member_string(out, key, text);
}

static void write_reasons(struct buf *out, const struct remote_answer *answer) {
    buf_add(out, STR(",\"reasons\":["));
    for (size_t i = 0; i < answer->reason_count; i++) {
        json_write_comma(out);
        buf_add_char(out, '{');
        write_text(out, "code", answer->reasons[i].code);
        write_text(out, "rule", answer->reasons[i].rule);
        write_text(out, "message", answer->reasons[i].message);
        buf_add_char(out, '}');
    }
    buf_add_char(out, ']');
}

static void write_facts(struct buf *out, const struct remote_answer *answer) {
    buf_add(out, STR(",\"facts\":{"));
    for (size_t i = 0; i < answer->fact_count; i++) {
        json_write_comma(out);
        json_write_string(out, answer->facts[i].name);
        buf_add_char(out, ':');
        if (answer->facts[i].form == FACT_BOOL)
            buf_add(out, answer->facts[i].text);
        else
            json_write_string(out, answer->facts[i].text);
    }
    buf_add_char(out, '}');
}

void answer_write(struct buf *out, const struct remote_answer *answer) {
    buf_add_char(out, '{');
    json_member_string(out, "result", str_from(result_names[answer->opinion.result]));
    if (answer->retryable)
        json_member_bool(out, "retryable", true);
    write_text(out, "check_id", answer->opinion.check_id);
    write_text(out, "proof_id", answer->opinion.proof_id);
    if (answer->reason_count)
        write_reasons(out, answer);
    if (answer->missing.count)
        json_member_strings(out, "missing", answer->missing);
    if (answer->fact_count)
        write_facts(out, answer);
    buf_add_char(out, '}');
}

static void read_reasons(struct arena *arena, const struct json *list, struct remote_answer *answer) {
    enum result result = answer->opinion.result;
    for (const struct json *item = json_first(list); item; item = item->next) {
        str code = json_string(json_get(item, "code"));
        answer_object(answer, arena, result,
                      (struct reason){code.len ? code : STR("remote_blocked"),
                                      json_string(json_get(item, "rule")),
                                      json_string(json_get(item, "message"))});
    }
    if (!answer->reason_count && result != RESULT_SAT)
        answer_object(answer, arena, result,
                      (struct reason){.code = STR("remote_blocked"),
                                      .message = arena_printf(arena, "the remote verifier says %s",
                                                              result_names[result])});
}

static struct str_list read_names(struct arena *arena, const struct json *list) {
    str *names = NULL;
    size_t count = 0;
    for (const struct json *item = json_first(list); item && count < MAX_REASONS; item = item->next)
        if (json_string(item).len)
            *ARENA_PUSH(arena, names, count) = utf8_truncate(item->text, MAX_ID_BYTES);
    return (struct str_list){names, count};
}

static bool read_facts(struct arena *arena, const struct json *object, struct remote_answer *answer,
                       struct error *error) {
    if (object && object->type != JSON_OBJECT)
        return error_set(error, "its `facts` is no object");
    for (const struct json *item = json_first(object); item; item = item->next) {
        struct fact fact = {.name = item->key, .text = item->text};
        if (item->type == JSON_TRUE || item->type == JSON_FALSE) {
            fact.form = FACT_BOOL;
            fact.text = item->type == JSON_TRUE ? STR("true") : STR("false");
        } else if (item->type != JSON_STRING && item->type != JSON_NUMBER) {
            return error_set(error, "one of its facts is no text, number or boolean");
        }
        *ARENA_PUSH(arena, answer->facts, answer->fact_count) = fact;
    }
    return true;
}

bool answer_read(struct arena *arena, str text, struct remote_answer *answer, struct error *error) {
    const struct json *object = json_parse(arena, text, error);
    if (!object)
        return false;
    int result = str_index(json_string(json_get(object, "result")), result_names, RESULT_SAT + 1);
    if (result < 0)
        return error_set(error, "it has no `result` that we know");
    *answer = (struct remote_answer){
        .opinion.result = (enum result)result,
        .opinion.check_id = utf8_truncate(json_string(json_get(object, "check_id")), MAX_ID_BYTES),
        .opinion.proof_id = utf8_truncate(json_string(json_get(object, "proof_id")), MAX_ID_BYTES),
        .retryable = result == RESULT_ERROR && json_is(json_get(object, "retryable"), JSON_TRUE),
        .missing = read_names(arena, json_get(object, "missing")),
    };
    read_reasons(arena, json_get(object, "reasons"), answer);
    return read_facts(arena, json_get(object, "facts"), answer, error);
}
