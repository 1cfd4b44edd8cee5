// Runs a policy's tests on the one decision path, and says how they went.
#pragma once

#include "base/settings.h"
#include "consumer/policy_test/suite.h"
#include "solver/policy/policy_set.h"

struct test_run {
    struct policy_set *policies; // of one policy
    struct test_suite *suites;
    size_t suite_count;
    // Filled by the run.
    size_t passed, failed;
    struct index_list unexercised; // rules that took effect in no case
};

// False when the tests could not be run; a case that fails is no such trouble.
MUST_USE bool test_run_all(struct test_run *run, const struct settings *settings, struct arena *arena,
                           struct error *error);
