#include "solver/llm/llm.h"

#include "solver/llm/chat.h"
#include "solver/llm/votes.h"

#include <stdlib.h>

enum { MOST_VOTES = 9 };

struct llm {
    const struct settings *settings;
    struct chat *chat;
    struct text_reader *reader; // for finding a model's numbers in an action
};

struct llm_call {
    const struct llm *llm;
    struct arena *arena;
    struct form form;
    str schema;
    struct call *calls[MOST_VOTES];
    size_t call_count; // 0 when the action was too large to send
};

bool llm_open(const struct settings *settings, struct cache *cache, struct llm **llm, struct error *error) {
    *llm = NULL;
    if (!settings->llm)
        return true;
    if (settings->llm_votes < 1 || settings->llm_votes > MOST_VOTES)
        return error_set(error, "llm_votes must be from 1 to %d", MOST_VOTES);
    struct chat *chat = chat_open(settings, cache, error);
    if (!chat)
        return false;
    *llm = MEMORY_NEW(struct llm);
    **llm = (struct llm){settings, chat, text_reader_new(&(struct policy){.kind_count = 0})};
    return true;
}

void llm_close(struct llm *llm) {
    if (!llm)
        return;
    chat_close(llm->chat);
    text_reader_free(llm->reader);
    free(llm);
}

static void start_calls(struct llm_call *call, const struct policy *policy, str action, struct waker *waker) {
    struct buf prompt = {0}, schema = {0};
    form_write_prompt(&prompt, policy, call->form);
    form_write_schema(&schema, policy, call->form);
    call->schema = arena_copy(call->arena, buf_str(&schema));
    struct chat_message messages[] = {{"system", buf_str(&prompt)}, {"user", action}};
    struct chat_question question = {messages, COUNT_OF(messages), call->schema};
    for (char vote = 0; vote < call->llm->settings->llm_votes; vote++) {
        str variant = ARENA_CONCAT(call->arena, digest_str(&policy->hash), (str){&vote, 1});
        call->calls[call->call_count++] = chat_ask(call->llm->chat, &question, variant, waker);
    }
    buf_free(&prompt);
    buf_free(&schema);
}

struct llm_call *llm_ask(struct llm *llm, const struct policy *policy, const struct action *action,
                         const struct facts *facts, struct waker *waker) {
    if (facts->refused && !facts->awaits_values)
        return NULL;
    struct arena *arena = arena_new();
    struct llm_call *call = ARENA_NEW(arena, struct llm_call);
    *call = (struct llm_call){llm, arena, .form = form_for(policy, action, facts, arena)};
    if (call->form.count == 0) {
        arena_free(arena);
        return NULL;
    }
    struct buf shown = {0};
    form_write_action(&shown, action);
    if (shown.len <= (size_t)llm->settings->llm_max_input_bytes)
        start_calls(call, policy, buf_str(&shown), waker);
    else
        waker_wake(waker);
    buf_free(&shown);
    return call;
}

bool llm_done(struct llm_call *call) {
    for (size_t i = 0; i < call->call_count; i++)
        if (!call_poll(call->calls[i]))
            return false;
    return true;
}

bool llm_merge(struct llm_call *call, const struct policy *policy, const struct action *action,
               struct arena *arena, struct facts *facts) {
    if (call->call_count == 0) {
        facts_refuse(facts, RESULT_ERROR, STR("llm_input_too_large"),
                     STR("the action is larger than llm_max_input_size, so the LLM cannot read all of it"));
        return false;
    }
    struct error error;
    const struct json *schema = json_parse(call->arena, call->schema, &error), *answers[MOST_VOTES];
    for (size_t i = 0; i < call->call_count; i++) {
        const struct call_result *result = call_poll(call->calls[i]);
        str text = arena_copy(arena, result->text);
        answers[i] = result->answered ? form_read(arena, schema, text, &error) : NULL;
        if (answers[i])
            continue;
        facts_refuse(facts, RESULT_ERROR, STR("llm_failed"),
                     result->answered ? arena_printf(arena, "the LLM gave no answer: %s", error.message)
                                      : text);
        return result->answered || result->retryable;
    }
    votes_merge(call->llm->reader, policy, action, call->form, (struct votes){answers, call->call_count},
                arena, facts);
    return false;
}

void llm_release(struct llm_call *call) {
    if (!call)
        return;
    for (size_t i = 0; i < call->call_count; i++)
        call_release(call->calls[i]);
    arena_free(call->arena);
}
