// Which kinds an action is of: by its tool, or without one by the cues in its text.
#pragma once

#include "solver/policy/policy.h"

struct kind_finder;

struct kind_finder *kind_finder_new(const struct policy *policy);
void kind_finder_free(struct kind_finder *finder);

// False, with the reason, when the policy has no kind for all of the action.
MUST_USE bool kind_finder_find(struct kind_finder *finder, const struct action *action, struct arena *arena,
                               struct index_list *kinds, struct reason *reason);
