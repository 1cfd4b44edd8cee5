#include "solver/llm/drafting.h"

#include "base/embed.h"
#include "base/log.h"
#include "base/yaml_tree.h"
#include "solver/llm/chat.h"

EMBEDDED(draft_prompt_txt);

#define DRAFT_NAME "draft.yaml"

static bool ask(struct chat *chat, const struct chat_question *question, struct arena *arena, str *answer,
                struct error *error) {
    struct waker *waker = waker_new(error);
    if (!waker)
        return false;
    struct call *call = chat_ask(chat, question, STR(""), waker);
    const struct call_result *result;
    while (!(result = call_poll(call)))
        waker_wait(waker, -1);
    *answer = arena_copy(arena, result->text);
    bool answered = result->answered || error_set(error, "%.*s", STR_ARG(result->text));
    call_release(call);
    waker_free(waker);
    return answered;
}

// Models wrap code in a fence, with talk around it, however they are asked.
static str without_fence(struct arena *arena, str message) {
    str rest = message, line;
    const char *start = NULL;
    while (rest.len) {
        str_cut(rest, '\n', &line, &rest);
        if (!str_starts_with(line, STR("```")))
            continue;
        if (start)
            return arena_copy(arena, (str){start, (size_t)(line.ptr - start)});
        start = rest.ptr;
    }
    return ARENA_CONCAT(arena, message, STR("\n"));
}

// The compiler would open a registry's file, and its errors, which go to the model, could quote that file.
static struct policy *compile(struct arena *arena, str yaml, struct error *error) {
    const struct yaml *root = yaml_parse(arena, DRAFT_NAME, yaml, error),
                      *registries = yaml_get(root, "registries");
    if (!root)
        return NULL;
    for (const struct yaml *registry = registries ? registries->first : NULL; registry;
         registry = registry->next) {
        if (registry->kind != YAML_KIND_LIST) {
            error_format(error, DRAFT_NAME ":%d:%d: write each registry as a list, in place", registry->line,
                         registry->column);
            return NULL;
        }
    }
    return policy_compile(DRAFT_NAME, yaml, error);
}

static bool converse(struct chat *chat, str prose, size_t most_attempts, struct arena *arena,
                     struct drafting *draft, struct error *error) {
    struct chat_message messages[] = {
        {"system", embedded_draft_prompt_txt}, {"user", prose}, {.role = "assistant"}, {.role = "user"}};
    struct chat_question question = {.messages = messages, .message_count = 2};
    while (draft->attempts < most_attempts) {
        str answer;
        if (!ask(chat, &question, arena, &answer, error))
            return false;
        draft->attempts++;
        draft->yaml = without_fence(arena, answer);
        draft->policy = compile(arena, draft->yaml, error);
        if (draft->policy)
            return true;
        if (draft->attempts < most_attempts)
            log_info("draft %zu does not compile, so asking again: %s", draft->attempts, error->message);
        messages[2].content = draft->yaml;
        messages[3].content = arena_printf(
            arena, "The compiler refuses that:\n%s\nSend the whole policy again, corrected.", error->message);
        question.message_count = COUNT_OF(messages);
    }
    return error_wrap(error, "no draft compiled in %zu attempt%s", most_attempts,
                      most_attempts == 1 ? "" : "s");
}

bool drafting_run(const struct settings *settings, str prose, size_t most_attempts, struct arena *arena,
                  struct drafting *draft, struct error *error) {
    *draft = (struct drafting){.policy = NULL};
    if (!settings->llm)
        return error_set(error,
                         "name an OpenAI-compatible endpoint with --llm, and its model with --llm-model");
    if (str_trim(prose).len == 0)
        return error_set(error, "there is no prose to draft a policy from");
    if (prose.len > (size_t)settings->llm_max_input_bytes)
        return error_set(error, "the prose has %zu bytes, which is more than llm_max_input_size", prose.len);
    struct chat *chat = chat_open(settings, NULL, error);
    bool drafted = chat && converse(chat, prose, most_attempts, arena, draft, error);
    chat_close(chat);
    return drafted;
}
