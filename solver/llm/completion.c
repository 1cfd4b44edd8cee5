#include "solver/llm/completion.h"

#include "base/utf8.h"

enum { LONGEST_MESSAGE = 300, LONGEST_REASON = 40 };

enum completion completion_read(struct arena *arena, str body, str *content, struct error *error) {
    const struct json *reply = json_parse(arena, body, error);
    const struct json *choices = json_get(reply, "choices"), *choice = json_first(choices);
    const struct json *message = json_get(choice, "message"), *refusal = json_get(message, "refusal");
    if (!json_is(choices, JSON_ARRAY) || choices->count != 1 || !json_is(message, JSON_OBJECT)) {
        error_format(error, "the reply is not a chat completion with one choice");
        return COMPLETION_BROKEN;
    }
    str finish = json_string(json_get(choice, "finish_reason"));
    *content = str_trim(json_string(json_get(message, "content")));
    if (refusal && refusal->type != JSON_NULL && (refusal->type != JSON_STRING || refusal->text.len))
        error_format(error, "the model refused");
    else if (!str_is(finish, "stop"))
        error_format(error, "the model did not finish (finish_reason '%.*s')",
                     STR_ARG(utf8_truncate(finish, LONGEST_REASON)));
    else if (content->len == 0)
        error_format(error, "the model's message is empty");
    else
        return COMPLETION_ANSWERED;
    return COMPLETION_DECLINED;
}

str completion_error_message(struct arena *arena, str body, const char *secret) {
    struct error ignored;
    const struct json *reply = json_parse(arena, body, &ignored), *error = json_get(reply, "error");
    // OpenAI nests the message, Ollama gives a bare string, and vLLM has put it at the top.
    str message = json_string(json_is(error, JSON_OBJECT) ? json_get(error, "message")
                              : error                     ? error
                                                          : json_get(reply, "message"));
    return secret && str_contains(message, str_from(secret)) ? STR("")
                                                             : utf8_truncate(message, LONGEST_MESSAGE);
}
