#include "support/test.h"

#include <ftw.h>
#include <stdio.h>
#include <stdlib.h>

enum { TEST_TIMEOUT_S = 300 };

static Suite *suite;
static struct arena *arena;
static char *folder;

struct arena *test_arena(void) {
    if (!arena)
        arena = arena_new();
    return arena;
}

const char *test_file(const char *name, str content) {
    if (!folder) {
        folder = arena_cstr(test_arena(), STR("/tmp/interlock-test-XXXXXX"));
        ck_assert_ptr_nonnull(mkdtemp(folder));
    }
    const char *path = arena_printf(test_arena(), "%s/%s", folder, name).ptr;
    FILE *file = fopen(path, "wb");
    ck_assert_ptr_nonnull(file);
    ck_assert(!content.len || fwrite(content.ptr, content.len, 1, file) == 1);
    ck_assert_int_eq(fclose(file), 0);
    return path;
}

uint64_t test_random(uint64_t *state) {
    uint64_t bits = *state += UINT64_C(0x9E3779B97F4A7C15); // SplitMix64
    bits = (bits ^ bits >> 30) * UINT64_C(0xBF58476D1CE4E5B9);
    bits = (bits ^ bits >> 27) * UINT64_C(0x94D049BB133111EB);
    return bits ^ bits >> 31;
}

static int remove_entry(const char *path, const struct stat *status, int type, struct FTW *walk) {
    (void)status, (void)type, (void)walk;
    return remove(path);
}

static void clean_up(void) {
    if (folder)
        nftw(folder, remove_entry, 8, FTW_DEPTH | FTW_PHYS);
    folder = NULL;
    arena_free(arena);
    arena = NULL;
}

void test_register(const char *file, const TTest *test, int iterations) {
    if (!suite)
        suite = suite_create(file);
    // A case per test, so that CK_RUN_CASE=name runs just that one.
    TCase *group = tcase_create(test->name);
    tcase_set_timeout(group, TEST_TIMEOUT_S);
    tcase_add_checked_fixture(group, NULL, clean_up);
    tcase_add_loop_test(group, test, 0, iterations);
    suite_add_tcase(suite, group);
}

int main(void) {
    SRunner *runner = srunner_create(suite);
    srunner_run_all(runner, CK_ENV);
    bool passed = srunner_ntests_run(runner) > 0 && srunner_ntests_failed(runner) == 0;
    srunner_free(runner);
    return passed ? EXIT_SUCCESS : EXIT_FAILURE;
}
