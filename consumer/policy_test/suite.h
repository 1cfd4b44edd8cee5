// A file of test cases for a policy. Each case is a sequence of actions, decided from an empty ledger.
#pragma once

#include "base/yaml_tree.h"

struct test_step {
    int line;
    str action;      // as JSON
    int64_t wait_ms; // before each repeat
    int64_t repeats;
    bool trusted;
    const struct yaml *expected; // or NULL: then it must be allowed, since it is there to build up totals
};

struct test_case {
    str name;
    int line;
    struct test_step *steps;
    size_t step_count;
    // Filled by the run. `failure` is empty when it passed.
    str failure;
    int failure_line;
    int64_t took_ms;
};

struct test_suite {
    const char *path;
    struct test_case *cases;
    size_t case_count;
};

MUST_USE bool suite_load(struct arena *arena, const char *path, struct test_suite *suite,
                         struct error *error);
MUST_USE bool suite_parse(struct arena *arena, const char *path, const struct yaml *root,
                          struct test_suite *suite, struct error *error);

// "spending.yaml" keeps its tests in "spending.test.yaml".
const char *suite_path_for(struct arena *arena, const char *policy_path);
