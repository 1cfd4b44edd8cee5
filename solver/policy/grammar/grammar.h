// Compiles one sentence, in English or SMT-LIB, against a policy's vocabulary.
#pragma once

#include "solver/policy/grammar/names.h"
#include "solver/value/pattern.h"

// The patterns that a policy or a claim owns.
struct pattern_list {
    struct pattern **items;
    size_t count;
};

MUST_USE const struct pattern *pattern_list_add(struct pattern_list *list, struct arena *arena, str source,
                                                struct error *error);
void pattern_list_free(struct pattern_list *list); // takes NULL

struct grammar {
    const struct policy *policy;
    struct names *names;
    struct arena *arena;   // for what a sentence compiles to
    struct arena *scratch; // reset by each sentence
    struct pattern_list *patterns;
    str *currencies; // by variable, or NULL: the first that a rule used with one that lists no units
    // Set where registries are not declared but found. Gives NO_INDEX when there is none of that name, and
    // false when there is one that cannot be read.
    bool (*find_registry)(void *context, str name, size_t *registry, struct error *error);
    void *context;
};

enum sentence_form {
    SENTENCE_RULE,
    SENTENCE_STATEMENT, // an assumption or a claim: "X is at most 5" will do for "X must be at most 5"
};

struct sentence {
    str text;     // on one line, without comments
    bool is_bare; // it says what is or must be so, and names no effect
    enum effect effect;
    const struct expr *condition;
    const struct expr *permitted; // or NULL: when a sentence with another effect also permits
    struct index_list kinds;      // those that it names
    // "No more than N" has no condition, but the count that it needs and its limit.
    struct total *count;
    decimal most;
};

// On failure `fault_at` is the byte of `text` at which the trouble is.
MUST_USE bool grammar_parse(struct grammar *grammar, enum sentence_form form, str text,
                            struct sentence *sentence, size_t *fault_at, struct error *error);

// Fills the variables that the rule's condition reads and, where it names no kind, the kinds that it applies
// to. False when a variable does not belong to them, or the condition is over the limits.
MUST_USE bool grammar_scope(const struct grammar *grammar, struct rule *rule, struct error *error);
