// One OpenAI-compatible endpoint, behind the shared layer for slow calls. Any thread may ask it.
#pragma once

#include "base/buf.h"
#include "base/settings.h"
#include "solver/remote/cache.h"
#include "solver/remote/call.h"

struct chat;

struct chat_message {
    const char *role;
    str content;
};

struct chat_question {
    const struct chat_message *messages;
    size_t message_count;
    str schema; // as form_write_schema writes it, and then only an answer that fits counts; or empty
};

// The settings must name an endpoint, and outlive the chat. `cache` may be NULL.
MUST_USE struct chat *chat_open(const struct settings *settings, struct cache *cache, struct error *error);
void chat_close(struct chat *chat); // takes NULL; every call has been released

// The call's answer is the model's message. Equal questions with equal `variant` bytes get one answer.
struct call *chat_ask(struct chat *chat, const struct chat_question *question, str variant,
                      struct waker *waker);
