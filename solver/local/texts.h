// Text, as Z3 sees it. A text is an integer that stands for it, and its length and each test of it are
// functions of that integer, bound by facts that are true of real text. So Z3 considers every real text and
// perhaps some that cannot exist: what it proves of all of them holds, and it never needs string theory,
// which is slow and often gives up.
#pragma once

#include "solver/local/compare.h"
#include "solver/local/smt.h"

struct text_test {
    const struct policy *policy;
    const struct expr *expr; // as for compare_test
    Z3_func_decl holds;
};

// An unknown value and the tests that were made of it.
struct text_subject {
    Z3_ast value;
    struct index_list tests;
    bool measured;
};

// Lasts for one problem. Start with `{.smt = smt}`.
struct texts {
    struct smt *smt;
    str *literals; // each stands as its index
    size_t literal_count;
    struct text_test *tests;
    size_t test_count;
    struct text_subject *subjects;
    size_t subject_count;
    Z3_func_decl length;
    size_t fact_count;
    // Where it is set: whether all that passes the first registry test passes the second.
    bool (*registry_implies)(void *context, const struct text_test *first, const struct text_test *second);
    void *context;
    size_t spelled_out; // a registry of at most this many plain entries is told to Z3 entry by entry
};

Z3_ast texts_literal(struct texts *texts, str text);

// Of an unknown value, which for IN_REGISTRY may be a number.
Z3_ast texts_test(struct texts *texts, const struct policy *policy, const struct expr *test, Z3_ast value);
Z3_ast texts_length(struct texts *texts, Z3_ast value);

// NULL when nothing was asked about the value.
const struct text_subject *texts_find(const struct texts *texts, Z3_ast value);

enum value_type text_test_type(const struct text_test *test);
str text_test_operand(const struct text_test *test); // its literal or pattern; empty when it has none
