#include "solver/remote/cloud/icme_reply.h"

#include "solver/remote/cloud/readings.h"

struct events {
    struct arena *arena;
    struct buf data; // of an event that spans lines
    const struct json *done, *error;
    size_t done_count;
};

static bool take_event(struct events *events, str text) {
    struct error ignored;
    const struct json *event = json_parse(events->arena, arena_copy(events->arena, text), &ignored);
    str step = json_string(json_get(event, "step"));
    if (str_is(step, "error"))
        events->error = event;
    if (str_is(step, "done")) {
        events->done = event;
        events->done_count++;
    }
    return event != NULL;
}

static void end_event(struct events *events) {
    if (events->data.len)
        take_event(events, buf_str(&events->data));
    events->data.len = 0;
}

// Comments, and fields other than data, say nothing of the result.
static void take_line(struct events *events, str line) {
    bool is_data = str_starts_with(line, STR("data:"));
    str data = is_data ? str_slice(line, STR("data:").len, line.len) : line;
    if (!line.len) {
        end_event(events);
    } else if (is_data && (events->data.len || !take_event(events, data))) {
        buf_add(&events->data, data);
        buf_add_char(&events->data, '\n');
    } else if (str_starts_with(line, STR("{"))) {
        take_event(events, line);
    }
}

static void take_stream(struct events *events, str stream) {
    size_t start = str_starts_with(stream, STR("\xEF\xBB\xBF")) ? 3 : 0;
    for (size_t at = start; at < stream.len; at++) {
        if (stream.ptr[at] != '\n' && stream.ptr[at] != '\r')
            continue;
        take_line(events, str_slice(stream, start, at));
        at += str_is(str_slice(stream, at, at + 2), "\r\n");
        start = at + 1;
    }
    take_line(events, str_slice(stream, start, stream.len));
    end_event(events);
    buf_free(&events->data);
}

static enum result result_of(const struct json *value) {
    static const struct {
        const char *word;
        enum result result;
    } words[] = {
        {"SAT", RESULT_SAT},
        {"UNSAT", RESULT_UNSAT},
        {"IMPOSSIBLE", RESULT_IMPOSSIBLE},
        {"NO TRANSLATION", RESULT_NO_TRANSLATION},
        {"NO_TRANSLATION", RESULT_NO_TRANSLATION},
        {"SATISFIABLE", RESULT_SATISFIABLE},
        {"AR uncertain", RESULT_SATISFIABLE},
        {"uncertain", RESULT_SATISFIABLE},
    };
    for (size_t i = 0; i < COUNT_OF(words); i++)
        if (str_eq_nocase(json_string(value), str_from(words[i].word)))
            return words[i].result;
    return RESULT_ERROR;
}

static void weigh(struct arena *arena, const struct json *done, const char *field,
                  struct remote_answer *answer) {
    const struct json *value = json_get(done, field);
    str detail = json_string(json_get(done, "detail"));
    if (result_of(value) == RESULT_SAT)
        return;
    answer_object(answer, arena, result_of(value),
                  (struct reason){.code = STR("remote_blocked"),
                                  .message = arena_printf(arena, "ICME's %s is \"%.*s\"%s%.*s", field,
                                                          STR_ARG(json_string(value)), detail.len ? ": " : "",
                                                          STR_ARG(detail))});
}

static void take_extracted(struct arena *arena, const struct json *extracted, struct remote_answer *answer) {
    for (const struct json *item = json_is(extracted, JSON_OBJECT) ? extracted->first : NULL; item;
         item = item->next)
        if (item->type != JSON_NULL)
            readings_add(answer, arena, item->key,
                         item->type == JSON_TRUE    ? STR("true")
                         : item->type == JSON_FALSE ? STR("false")
                         : item->first              ? READING_UNCLEAR
                                                    : item->text);
}

static struct remote_answer read_done(struct arena *arena, const struct json *done) {
    static const char *const engines[] = {"z3_result", "ar_result", "llm_result"};
    str proof_id = json_string(json_get(done, "proof_id"));
    struct remote_answer answer = {
        .opinion.result = RESULT_SAT,
        .opinion.check_id = json_string(json_get(done, "check_id")),
        .opinion.proof_id = proof_id.len ? proof_id : json_string(json_get(done, "zk_proof_id")),
    };
    weigh(arena, done, "result", &answer);
    for (size_t i = 0; answer.opinion.result == RESULT_SAT && i < COUNT_OF(engines); i++)
        if (json_get(done, engines[i]) && !json_is(json_get(done, engines[i]), JSON_NULL))
            weigh(arena, done, engines[i], &answer);
    answer.retryable = answer.opinion.result == RESULT_ERROR;
    take_extracted(arena, json_get(done, "extracted"), &answer);
    return answer;
}

enum attempt icme_read_reply(struct arena *arena, str stream, struct remote_answer *answer,
                             struct error *error) {
    struct events events = {.arena = arena};
    take_stream(&events, stream);
    if (events.error) {
        str code = json_string(json_get(events.error, "code"));
        error_format(error, "ICME reports %.*s: %.*s", STR_ARG(code.len ? code : STR("an error")),
                     STR_ARG(json_string(json_get(events.error, "error"))));
        if (str_is(code, "INSUFFICIENT_CREDITS"))
            return ATTEMPT_FAILED;
        // Each check is paid for, and this one may fail the same way again.
        *answer = answer_failure(arena, str_from(error->message), true);
        return ATTEMPT_DONE;
    }
    if (events.done_count != 1) {
        error_format(error, "ICME's reply ended with %s", events.done ? "several results" : "no result");
        return events.done ? ATTEMPT_FAILED : ATTEMPT_AGAIN;
    }
    *answer = read_done(arena, events.done);
    return ATTEMPT_DONE;
}
