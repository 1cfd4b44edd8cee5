// A compiled policy. It never changes once loaded, so threads share it; its fields are read directly.
#pragma once

#include "solver/policy/expr.h"

// Indexes into one of the policy's arrays, ascending.
struct index_list {
    size_t *items;
    size_t count;
};

// Limits of one policy. A registry is bounded only by the size of its file.
enum {
    POLICY_MAX_RULES = 10000,
    POLICY_MAX_NAMES = 5000, // each of kinds, variables and registries
    POLICY_MAX_NAME_BYTES = 200,
    RULE_MAX_TOKENS = 4000,
    RULE_MAX_NESTING = 32, // of parentheses
    RULE_MAX_DEPTH = 200,  // of its tree, in which each operator of a sum is a level
    RULE_MAX_NODES = 20000,
};

#define EVERY_KIND SIZE_MAX
#define NO_INDEX SIZE_MAX

struct kind {
    str name;
    struct str_list tools; // patterns for str_glob
    struct str_list words;
    bool has_boundary;
    enum boundary boundary;
    bool unspoken; // a standard kind that no rule speaks of: an action of it is NO_TRANSLATION
};

enum reader { READER_NONE, READER_AMOUNT, READER_ADDRESS, READER_URL, READER_EMAIL, READER_PATTERN };
enum reduce { REDUCE_NONE, REDUCE_SUM, REDUCE_COUNT };

// Where a variable comes from in actions of one kind.
struct source {
    size_t kind;          // or EVERY_KIND
    struct str_list args; // alternative paths, as written: "order.value", "items[].price"
    enum reduce reduce;
    struct str_list units;
    struct str_list unit_args;
    enum reader reader;
    const struct pattern *pattern; // for READER_PATTERN
    str pattern_source;
    struct str_list phrases; // as written
    str describe, trusted, evidence;
    int64_t max_age_ms; // 0 for any age
};

struct variable {
    str name;
    enum value_type type;
    struct str_list values; // of an enum
    bool optional;
    bool is_list;
    bool used;              // by a rule, an assumption or a total
    bool manipulation_flag; // it is read from phrases, so advice must not say how to get past it
    struct source *sources; // one per kind that declares it; none for a total
    size_t source_count;
    size_t total; // the total whose value this is, or NO_INDEX
};

struct registry {
    str name;
    struct str_list entries; // as written
    struct registry_index *index;
};

enum window { WINDOW_DAY, WINDOW_WEEK, WINDOW_MONTH, WINDOW_ROLLING, WINDOW_RUN };

struct total {
    size_t variable;                 // that stands for it in rules, and has its name
    size_t summed;                   // the variable that it sums, or NO_INDEX when it counts
    struct index_list kinds;         // whose allowed actions add to it
    bool per_agent, per_run;         // neither, and no variables: the fleet's. WINDOW_RUN implies per_run
    struct index_list per_variables; // in the order of their names, which an edit of the file keeps
    enum window window;
    int64_t window_ms; // for WINDOW_ROLLING
    // 16 hex digits that stand for its name, what it sums or counts, `per`, its window and, for a calendar
    // window, the time zone. Rules and the policy's name play no part.
    str definition;
};

enum effect { EFFECT_FORBID, EFFECT_TERMINAL, EFFECT_APPROVAL, EFFECT_WARN, EFFECT_PERMIT };

// A rule takes effect on an action of one of its kinds when its condition holds. "X must P" is FORBID
// on (not P). With a list variable it takes effect when the condition holds for some element, but a
// PERMIT only when it holds for all. A comparison over an absent optional variable takes whichever value
// keeps the rule from taking effect: false under an even number of NOTs, else true. EXPR_PRESENT aside.
// A sentence that both permits and forbids, such as "is permitted unless", gives two rules in a row with
// one label. Labels are otherwise unique.
struct rule {
    str label, text;
    int line;
    enum effect effect;
    struct index_list kinds; // empty for every kind
    const struct expr *condition;
    struct index_list variables; // that the condition reads
};

struct policy {
    str name;
    struct digest hash;     // covers its registries and the vocabulary that it uses
    struct str_list agents; // patterns of the agents that it governs in a folder of policies
    bool default_deny;
    int64_t max_retries; // -1 for no limit
    const struct zone *zone;

    struct kind *kinds;
    size_t kind_count;
    struct variable *variables;
    size_t variable_count;
    struct registry *registries;
    size_t registry_count;
    struct total *totals;
    size_t total_count;
    struct rule *rules;
    size_t rule_count;
    struct rule *assumptions; // each condition is true of the world; the effect is unused
    size_t assumption_count;

    struct policy_origin *origin; // the text that it was compiled from
    struct pattern_list *patterns;
    struct arena *arena;
};

// From a YAML or .txt file, or an archive. Errors read "FILE:LINE:COLUMN: cause".
MUST_USE struct policy *policy_load(const char *path, struct error *error);

// From text. `path` names it in errors, picks the format by its ending, and locates registry files.
MUST_USE struct policy *policy_compile(const char *path, str text, struct error *error);

void policy_free(struct policy *policy); // takes NULL

// One line of JSON that holds the policy, its registries and the vocabulary that it uses. Whatever its file
// is called, it compiles to the same policy and hash.
void policy_write_archive(const struct policy *policy, struct buf *out);

// A claim about allowed actions, such as "the daily total is at most 600" or a whole rule. Its `rule` forbids
// what breaks the claim, unless the sentence names another effect. The policy must outlive it.
struct policy_claim {
    struct rule rule;
    bool is_bare; // it names neither an effect nor a kind
    struct pattern_list *patterns;
    struct arena *arena;
};

MUST_USE struct policy_claim *policy_claim_compile(const struct policy *policy, str sentence,
                                                   struct error *error);
void policy_claim_free(struct policy_claim *claim); // takes NULL

size_t policy_find_variable(const struct policy *policy, str name); // or NO_INDEX

// Whether a known value that is no list is in the registry, in time that does not depend on its size.
bool registry_has(const struct registry *registry, enum value_type type, const struct value *value);

// Whether the variable is a total, or has a source in actions of the kind.
bool variable_belongs_to(const struct variable *variable, size_t kind);

// Their names in a policy file, by value.
extern const char *const value_type_names[TYPE_PATH + 1];
