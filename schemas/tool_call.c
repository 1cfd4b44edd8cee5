#include "schemas/tool_call.h"

#include "base/utf8.h"
#include "schemas/json_field.h"

enum { QUOTED_BYTES = 60 };

struct spelling {
    const char *type;      // the call's "type", or NULL when it has none
    const char *holder;    // the member that holds the name and the arguments, or NULL for the call itself
    const char *arguments; // their key
    bool as_text;          // they may be JSON in a string
};

static const struct spelling spellings[] = {
    {"function", "function", "arguments", true}, // OpenAI chat
    {NULL, "function", "arguments", true},
    {"function_call", NULL, "arguments", true}, // OpenAI Responses
    {"mcp_call", NULL, "arguments", true},
    {"mcp_approval_request", NULL, "arguments", true},
    {"tool_use", NULL, "input", false}, // Anthropic
    {"server_tool_use", NULL, "input", false},
    {"mcp_tool_use", NULL, "input", false},
    {NULL, "params", "arguments", false}, // an MCP request
    {NULL, NULL, "arguments", true},      // its params alone, or OpenAI's function alone
    {NULL, NULL, "input", false},
};

// Members in which some executor would look for the tool or its arguments.
static const char *const telling_keys[] = {"function", "params", "name",      "arguments",
                                           "input",    "args",   "parameters"};

static bool key_is(str key, const char *name) {
    return name && str_is(key, name);
}

// A telling member other than the two that the spelling puts here; NULL when there is none.
static const struct json *stray_member(const struct json *object, const char *one, const char *other) {
    for (const struct json *member = object->first; member; member = member->next)
        if (member->type != JSON_NULL && !key_is(member->key, one) && !key_is(member->key, other) &&
            str_index(member->key, telling_keys, COUNT_OF(telling_keys)) >= 0)
            return member;
    return NULL;
}

static const struct spelling *find_spelling(const struct json *call, str type) {
    const struct spelling *found = NULL;
    for (const struct spelling *next = spellings; next < spellings + COUNT_OF(spellings); next++) {
        if (!str_eq(type, str_from(next->type)) || !field_find(call, next->holder ? next->holder : "name"))
            continue;
        if (next->holder || field_find(call, next->arguments))
            return next;
        found = found ? found : next;
    }
    return found;
}

const struct json *object_from_text(struct arena *arena, const char *key, str text, struct error *error) {
    const struct json *value = json_parse(arena, str_trim(text).len ? text : STR("{}"), error);
    if (!value)
        error_prepend(error, "\"%s\"", key);
    else if (value->type != JSON_OBJECT)
        error_format(error, "\"%s\" must hold an object, not %s", key, json_type_phrase(value));
    return json_is(value, JSON_OBJECT) ? value : NULL;
}

static bool read_call(struct arena *arena, const struct json *call, struct action *action,
                      struct error *error) {
    str type, method;
    if (!field_string(call, "type", &type, error) || !field_string(call, "method", &method, error))
        return false;
    if (method.len && !str_is(method, "tools/call"))
        return error_set(error, "the method is \"%.*s\", not tools/call",
                         STR_ARG(utf8_truncate(method, QUOTED_BYTES)));
    const struct spelling *spelling = find_spelling(call, type);
    if (!spelling)
        return error_set(error, "it is not a tool call as OpenAI, Anthropic or MCP spell one");
    const struct json *holder = call, *stray = NULL;
    if (spelling->holder) {
        if (!field_typed(call, spelling->holder, JSON_OBJECT, &holder, error))
            return false;
        stray = stray_member(call, spelling->holder, NULL);
    }
    stray = stray ? stray : stray_member(holder, "name", spelling->arguments);
    if (stray)
        return error_set(error, "with \"%.*s\" it can be read two ways; the arguments belong in \"%s\"",
                         STR_ARG(stray->key), spelling->arguments);
    if (!field_string(holder, "name", &action->tool, error))
        return false;
    if (!action->tool.len)
        return error_set(error, "it names no tool");
    const struct json *arguments = json_get(holder, spelling->arguments);
    if (!spelling->as_text || !json_is(arguments, JSON_STRING))
        return field_typed(holder, spelling->arguments, JSON_OBJECT, &action->args, error);
    action->args = object_from_text(arena, spelling->arguments, arguments->text, error);
    return action->args != NULL;
}

bool tool_call_unwrap(struct arena *arena, const struct json *call, struct action *action,
                      struct error *error) {
    if (action->tool.len || action->args)
        return error_set(error, "\"call\" beside \"%s\" can be read two ways",
                         action->tool.len ? "tool" : "args");
    return read_call(arena, call, action, error) || error_wrap(error, "\"call\"");
}
