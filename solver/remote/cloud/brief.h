// A question as text, for a service whose own model translates it into logic. An agent's words appear only
// quoted. But quoting does not bind a model, so what the service says it read is held against what we said.
#pragma once

#include "solver/remote/question.h"

#define BRIEF_CLAIM "The action is permitted."
#define BRIEF_CLAIM_NAME "permitted"

// Something that the service may report a value for.
struct brief_name {
    str name;
    enum value_type type;
    struct str_list values; // of an enum
    bool is_variable;       // of the policy, rather than a lookup or the approval
    bool is_given;
    str given;
};

struct brief_rule {
    str id; // in the policy's export
    str label;
};

// It points into nothing but its arena.
struct brief {
    str action; // one line of JSON, between sentences that say what it is
    str givens; // a sentence a line: totals, registry lookups, trusted context and approval
    struct brief_name *names;
    size_t name_count;
    struct brief_rule *rules; // those that the service may cite
    size_t rule_count;
};

struct brief *brief_new(struct arena *arena, const struct remote_question *question);
