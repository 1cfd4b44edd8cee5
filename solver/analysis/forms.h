// How an action comes to be of its kinds: by its tool or the cues in its text, and its boundary. Z3 ranges
// over every tool name and every mix of cues, so a proof covers actions that are of several kinds at once.
#pragma once

#include "solver/analysis/cells.h"
#include "solver/local/smt.h"

// What the policies' kinds mention.
struct forms {
    str *tools; // each name that is spelled out, and one that fits each pattern
    size_t tool_count;
    str *patterns;
    size_t pattern_count;
    str *cues; // one word for each set of kinds that share words
    size_t cue_count;
    struct index_list *kind_tools[MAX_SIDES], *kind_patterns[MAX_SIDES], *kind_cues[MAX_SIDES];
};

// One action's.
struct form {
    Z3_ast tool; // an index into `tools`; negative for any other name
    Z3_ast is_text, writes_memory;
    Z3_ast *cues;
    Z3_ast *kinds[MAX_SIDES];
    Z3_ast translated[MAX_SIDES]; // it is not NO_TRANSLATION for its tool or cues
    Z3_ast writable;              // it needs no name but those in `tools`
};

struct forms forms_make(const struct policy *const *policies, size_t count, struct arena *arena);

struct form form_make(struct smt *smt, const struct forms *forms, const struct policy *const *policies,
                      size_t count);
