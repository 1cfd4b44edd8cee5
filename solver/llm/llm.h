// The LLM extractor, which fills what the built-in readers cannot. Threads and calls work as in remote.h.
#pragma once

#include "base/settings.h"
#include "base/waker.h"
#include "solver/extract/extract.h"

struct llm;
struct llm_call;
struct cache;

// Gives NULL in `*llm` when the settings name no endpoint. `cache` may be NULL.
MUST_USE bool llm_open(const struct settings *settings, struct cache *cache, struct llm **llm,
                       struct error *error);
void llm_close(struct llm *llm); // takes NULL; every call has been released

// Takes refused facts too. Returns NULL when there is nothing to ask about this action.
// Nothing of the arguments is kept.
struct llm_call *llm_ask(struct llm *llm, const struct policy *policy, const struct action *action,
                         const struct facts *facts, struct waker *waker);

bool llm_done(struct llm_call *call);

// Puts a finished call's answer into the facts that it was asked about, or refuses them: IMPOSSIBLE where
// it contradicts a reader, ERROR where there was no usable answer. Returns whether a retry may help.
bool llm_merge(struct llm_call *call, const struct policy *policy, const struct action *action,
               struct arena *arena, struct facts *facts);

void llm_release(struct llm_call *call); // takes NULL
