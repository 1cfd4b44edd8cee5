// Check tests that register themselves, so that none can be written and left out of its suite.
#pragma once

#include "base/arena.h"
#include "base/str.h"

#include <check.h>

void test_register(const char *file, const TTest *test, int iterations);

// A test that runs `iterations` times, with Check's `_i` counting from 0.
#define TEST_LOOP(name, iterations)                                                                          \
    static void name##_body(int _i);                                                                         \
    __attribute__((constructor)) static void name##_register(void) {                                         \
        static const TTest test = {#name, name##_body, __FILE__, __LINE__};                                  \
        test_register(__FILE__, &test, (int)(iterations));                                                   \
    }                                                                                                        \
    static void name##_body(int _i __attribute__((unused)))

#define TEST(name) TEST_LOOP(name, 1)

// An arena that lasts until the test ends.
struct arena *test_arena(void);

// Asserts that a `str` equals, or contains, a C string.
#define assert_str(got, want) ck_assert_str_eq(arena_cstr(test_arena(), got), want)
#define assert_str_has(got, part) assert_has(arena_cstr(test_arena(), got), part)
#define assert_has(text, part) ck_assert_msg(strstr(text, part), "\"%s\" lacks \"%s\"", text, part)

// The path of a new file that holds `content`, in a folder that is removed when the test ends.
const char *test_file(const char *name, str content);

// The next number of a seeded sequence, for property tests.
uint64_t test_random(uint64_t *state);
