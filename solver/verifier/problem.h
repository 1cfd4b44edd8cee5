// A scene as an SMT-LIB problem. It asserts the assumptions, and defines `rN` as "rule N takes effect",
// `forbidden` as "a forbidding rule does" and `broken` as "the action breaks the policy".
#pragma once

#include "solver/verifier/scene.h"

struct problem_rule {
    size_t index; // in the policy
    bool permits;
    bool is_open; // it depends on something unknown
};

struct problem {
    str text;
    struct problem_rule *rules;
    size_t rule_count;
    bool is_open;
};

// With `folds`, comparisons that can be worked out are written as their truth, so that alike scenes give one
// text. False when lists make it too large.
MUST_USE bool problem_write(const struct scene *scene, bool folds, struct arena *arena,
                            struct problem *problem, struct error *error);
