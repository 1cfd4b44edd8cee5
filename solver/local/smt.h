// Z3, one problem at a time. Every formula lasts until the problem ends, so callers count no references.
// One per thread.
#pragma once

#include "base/decimal.h"

#include <z3.h>

struct smt {
    Z3_context z3; // NULL until the first problem: it takes 17 MB
    Z3_solver solver;
    Z3_ast_vector held;
    Z3_model model; // of the last smt_solve that said yes
    Z3_sort bools, integers, reals;
    Z3_ast yes, no;
    struct arena *arena; // lasts as long as the problem
    int64_t work;        // Z3's resource limit for one check
    int symbol_count;
    size_t problem_count;
};

enum smt_answer { SMT_NO, SMT_YES, SMT_GAVE_UP };

void smt_begin(struct smt *smt);
void smt_end(struct smt *smt);
void smt_free(struct smt *smt);

// Takes what a Z3_mk_* function returned, before any other call to Z3.
Z3_ast smt_hold(struct smt *smt, Z3_ast made);

// For the rest of the problem.
void smt_assert(struct smt *smt, Z3_ast formula);

// Whether `formula` can hold together with what was asserted. smt_solve keeps the model too.
enum smt_answer smt_check(struct smt *smt, Z3_ast formula);
enum smt_answer smt_solve(struct smt *smt, Z3_ast formula);

bool smt_model_holds(struct smt *smt, Z3_ast formula);
MUST_USE bool smt_model_number(struct smt *smt, Z3_ast term, decimal *number); // false when it is no decimal

Z3_ast smt_fresh(struct smt *smt, Z3_sort sort);
Z3_func_decl smt_fresh_function(struct smt *smt, Z3_sort from, Z3_sort to);
Z3_ast smt_apply(struct smt *smt, Z3_func_decl function, Z3_ast argument);

static inline Z3_ast smt_bool(const struct smt *smt, bool value) {
    return value ? smt->yes : smt->no;
}

Z3_ast smt_not(struct smt *smt, Z3_ast a);
Z3_ast smt_and(struct smt *smt, Z3_ast a, Z3_ast b);
Z3_ast smt_or(struct smt *smt, Z3_ast a, Z3_ast b);
Z3_ast smt_implies(struct smt *smt, Z3_ast a, Z3_ast b);

// A long disjunction, gathered piece by piece. Z3 takes quadratic time to flatten a chain of smt_or.
struct smt_choices {
    Z3_ast *items;
    size_t count;
};

void smt_add_choice(struct smt *smt, struct smt_choices *choices, Z3_ast formula);
Z3_ast smt_any(struct smt *smt, struct smt_choices choices);

// Where one operand is an integer and the other a real, these widen the integer.
Z3_ast smt_if(struct smt *smt, Z3_ast condition, Z3_ast then, Z3_ast otherwise);
Z3_ast smt_equal(struct smt *smt, Z3_ast a, Z3_ast b);
Z3_ast smt_less(struct smt *smt, Z3_ast a, Z3_ast b);
Z3_ast smt_at_most(struct smt *smt, Z3_ast a, Z3_ast b);
Z3_ast smt_add(struct smt *smt, Z3_ast a, Z3_ast b);
Z3_ast smt_subtract(struct smt *smt, Z3_ast a, Z3_ast b);
Z3_ast smt_multiply(struct smt *smt, Z3_ast a, Z3_ast b);

Z3_ast smt_int(struct smt *smt, int64_t value);
Z3_ast smt_number(struct smt *smt, decimal value); // an integer where it is whole
Z3_ast smt_to_real(struct smt *smt, Z3_ast number);
Z3_ast smt_to_int(struct smt *smt, Z3_ast number);
