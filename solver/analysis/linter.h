// What the checks of `policy lint` share.
#pragma once

#include "solver/analysis/lint.h"
#include "solver/analysis/search.h"

struct linter {
    struct world *world;
    struct smt *smt;
    const struct policy *policy;
    const Z3_ast *effects; // per rule
    Z3_ast sensible;       // the action has a kind and contradicts no assumption
    Z3_ast passes;
    struct arena *arena;
    struct lint_finding *findings;
    size_t count;
};

// What an example must show. Start from LINT_ANY.
struct lint_proof {
    size_t named, unnamed; // rules that its reasons must name, and must not
    size_t missing;        // a variable that its verdict must miss
    enum rank least, most;
};

#define LINT_ANY ((struct lint_proof){NO_INDEX, NO_INDEX, NO_INDEX, RANK_ALLOWED, RANK_TERMINAL})

// An action that meets `formula`, and `wish` if it can.
enum search_result linter_example(struct linter *linter, Z3_ast formula, Z3_ast wish, struct lint_proof proof,
                                  struct example *example);

struct lint_finding *linter_add(struct linter *linter, const char *code, struct example example, str message);
void linter_blame(struct linter *linter, struct index_list *rules, size_t rule);

// "rule 3", or "rules 1, 2 and 5".
str linter_names(const struct linter *linter, struct index_list rules);

void lint_rules(struct linter *linter);
void lint_kinds(struct linter *linter);
void lint_variables(struct linter *linter);
