// How a run of tests is shown: as text that is safe for a terminal, as JSON Lines, or as JUnit XML.
#pragma once

#include "consumer/policy_test/run.h"

void test_output_text(struct buf *out, const struct test_run *run);
void test_output_json(struct buf *out, const struct test_run *run);

// A rule that no case exercises is a test that was skipped or, when `strict`, one that failed.
MUST_USE bool test_output_junit(const char *path, const struct test_run *run, bool strict,
                                struct error *error);
