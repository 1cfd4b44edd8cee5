// Tool calls as OpenAI (chat and Responses), Anthropic and MCP spell them.
#pragma once

#include "schemas/action.h"

// Sets the action's tool and args from `call`. It is an error if the action already has either.
MUST_USE bool tool_call_unwrap(struct arena *arena, const struct json *call, struct action *action,
                               struct error *error);

// JSON text that must hold an object. Blank text is an empty one. `key` names it in errors.
MUST_USE const struct json *object_from_text(struct arena *arena, const char *key, str text,
                                             struct error *error);
