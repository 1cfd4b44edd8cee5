#include "consumer/replay/check.h"

#include "base/input.h"
#include "base/json_write.h"
#include "base/utf8.h"
#include "consumer/replay/offline.h"

static bool action_json(const char *given, struct arena *arena, struct buf *json, struct error *error) {
    str text = str_from(given);
    bool is_file = str_is(text, "-") || (str_ends_with(text, STR(".json")) && !strpbrk(given, " {"));
    if (is_file && !input_read_text(given, arena, &text, error))
        return false;
    text = str_trim(text);
    if (!text.len || !utf8_valid(text))
        return error_set(error, "the action is %s", text.len ? "not valid UTF-8" : "empty");
    if (text.ptr[0] == '{') {
        buf_add(json, text);
        return true;
    }
    buf_add_char(json, '{');
    json_member_string(json, "text", text);
    buf_add_char(json, '}');
    return true;
}

bool check_action(const struct settings *settings, const struct check_request *request,
                  void (*take)(void *context, const struct decision *decision), void *context,
                  struct error *error) {
    struct arena *arena = arena_new();
    struct buf json = {0};
    struct batch batch;
    struct policy_set *policies = policy_set_load(settings->policy, error);
    struct offline *offline = policies && action_json(request->action, arena, &json, error)
                                  ? offline_open(settings, policies, request->agent, error)
                                  : NULL;
    const struct record record = {
        .partition = -1, .offset = 1, .bytes = buf_str(&json), .trusted = request->trust_context};
    bool decided =
        offline && offline_push(offline, &record, error) && offline_decide(offline, 1, &batch, error);
    if (decided)
        take(context, &batch.decisions[0]);
    offline_close(offline);
    policy_set_release(policies);
    buf_free(&json);
    arena_free(arena);
    return decided;
}
