// `interlock verifier`: a remote verifier to host yourself. It serves on threads of its own.
#pragma once

#include "base/settings.h"
#include "solver/policy/policy_set.h"

struct verifier;
struct cache;

// Listens on `verifier_listen`, where port 0 takes a free one, and asks for `remote_token` when that is set.
// It retains the policies. The settings must outlive it.
MUST_USE struct verifier *verifier_start(const struct settings *settings, struct policy_set *policies,
                                         struct error *error);
// The same, with a cache for its LLM's answers, which must outlive it.
MUST_USE struct verifier *verifier_start_cached(const struct settings *settings, struct policy_set *policies,
                                                struct cache *cache, struct error *error);
void verifier_stop(struct verifier *verifier); // takes NULL

// What to give as the `remote` setting.
const char *verifier_url(const struct verifier *verifier);

// Takes new policies, and goes on answering for the few versions before them. Any thread may call it.
void verifier_add_policies(struct verifier *verifier, struct policy_set *policies);

// Serves the policies that the settings name, reloading them on SIGHUP, until SIGTERM or SIGINT.
MUST_USE bool verifier_run(const struct settings *settings, struct cache *cache, struct error *error);
