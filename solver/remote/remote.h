// The remote verifier. One serves all threads: calls run on a thread of its own, and no call blocks.
#pragma once

#include "base/settings.h"
#include "base/waker.h"
#include "solver/remote/answer.h"
#include "solver/remote/question.h"

struct remote;
struct remote_call;
struct cache;

// Gives NULL in `*remote` when the settings say `none` or name no remote. `cache` may be NULL.
MUST_USE bool remote_open(const struct settings *settings, struct cache *cache, struct remote **remote,
                          struct error *error);
void remote_close(struct remote *remote); // takes NULL; every call has been released

// Checks the settings and, where that costs nothing, that the service answers and takes our token. It blocks.
MUST_USE bool remote_probe(const struct settings *settings, struct error *error);

// Starts a call, and wakes `waker` when it ends. Nothing of the question is kept.
struct remote_call *remote_ask(struct remote *remote, const struct remote_question *question,
                               struct waker *waker);

// NULL until the call ends. The answer lasts until the call is released. A failure is an answer too.
const struct remote_answer *remote_poll(struct remote_call *call);

// At any time, from the thread that asked. After it the waker is not used again. Takes NULL.
void remote_release(struct remote_call *call);
