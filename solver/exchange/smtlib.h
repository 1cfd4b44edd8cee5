// Trees as SMT-LIB terms that any solver reads.
#pragma once

#include "solver/policy/policy.h"

// How a term names things. With no hooks, a name is the policy's own between bars, and what has no name in
// the policy starts with "#", which none of its names can hold.
struct smtlib_style {
    const struct policy *policy;
    // Writes a variable, EXPR_LENGTH, or a comparison of text in a way of its own.
    void (*write_own)(void *context, struct buf *out, const struct expr *expr);
    void (*write_presence)(void *context, struct buf *out, size_t variable);
    void *context;
};

// A condition under which a rule takes effect: a comparison over an absent variable does not help it to hold.
// For an assumption, which such a comparison does not break, give `assumed`.
void smtlib_write(struct buf *out, const struct smtlib_style *style, const struct expr *condition,
                  bool assumed);

void smtlib_write_variable(struct buf *out, const struct policy *policy, size_t variable);
void smtlib_write_string(struct buf *out, str text);
void smtlib_write_number(struct buf *out, decimal number, bool real);

// The function that stands for EXPR_IN_REGISTRY, EXPR_IN_LIST, EXPR_MATCHES or EXPR_RAW_IP.
void smtlib_write_function(struct buf *out, const struct policy *policy, const struct expr *test);
