// From an action to its kinds and the values of their variables. Pure: no clock, no network.
#pragma once

#include "solver/extract/facts.h"

// One per policy and thread. The policy must outlive it.
struct extractor;

struct extractor *extractor_new(const struct policy *policy);
void extractor_free(struct extractor *extractor);

// `trusted` says whether the action's context is believed. `now_ms` dates evidence.
void extract(struct extractor *extractor, const struct action *action, bool trusted, int64_t now_ms,
             struct arena *arena, struct facts *facts);

// For whoever adds values to the facts afterwards: lifts the refusal of facts that await values, if each of
// their kinds now has one.
void extract_reconsider(const struct policy *policy, struct arena *arena, struct facts *facts);

// Whether the source applies to an action of these kinds.
bool extract_source_applies(const struct source *source, struct index_list kinds);
