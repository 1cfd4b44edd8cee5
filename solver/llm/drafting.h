// Has a model turn prose into a policy. Nothing but the compiler checks what it writes, so a person must.
#pragma once

#include "base/settings.h"
#include "solver/policy/policy.h"

struct drafting {
    str yaml;              // the model's last try; empty when it gave none
    struct policy *policy; // which the caller frees
    size_t attempts;
};

// Blocks. While the draft does not compile, the model is shown the error, up to `most_attempts` in all.
MUST_USE bool drafting_run(const struct settings *settings, str prose, size_t most_attempts,
                           struct arena *arena, struct drafting *draft, struct error *error);
