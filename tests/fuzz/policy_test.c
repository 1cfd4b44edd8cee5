// A file of test cases, with each expectation held against a decision.
#include "consumer/policy_test/expect.h"
#include "consumer/policy_test/suite.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    struct arena *arena = arena_new();
    struct fact fact = {.name = STR("a"), .text = STR("1")};
    const struct decision decision = {.facts = &fact, .fact_count = 1};
    struct test_suite suite;
    struct error error;
    const struct yaml *root = yaml_parse(arena, "t.yaml", (str){(const char *)data, size}, &error);
    if (root && suite_parse(arena, "t.yaml", root, &suite, &error))
        for (size_t i = 0; i < suite.case_count; i++)
            for (size_t j = 0; j < suite.cases[i].step_count; j++)
                expect_compare(arena, suite.cases[i].steps[j].expected, &decision);
    arena_free(arena);
    return 0;
}
