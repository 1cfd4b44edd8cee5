#include "consumer/policy_test/run.h"

#include "base/clock.h"
#include "base/zone.h"
#include "consumer/policy_test/coverage.h"
#include "consumer/policy_test/expect.h"
#include "consumer/replay/offline.h"

struct runner {
    const struct settings *settings;
    struct policy_set *policies;
    struct coverage *coverage;
    struct arena *arena;
    struct offline *offline;
    struct record record; // the last one
};

// Noon on Monday 5 January 2026, in the policy's zone.
static int64_t start_ms(const struct policy *policy) {
    int64_t noon_ms = clock_days_from_date((struct date){2026, 1, 5}) * DAY_MS + DAY_MS / 2;
    return noon_ms - zone_offset_ms(policy->zone, noon_ms);
}

// An agent that the policy governs: its first pattern, with "test" for each star.
static str default_agent(struct arena *arena, const struct policy *policy) {
    str agent = STR(""), rest = policy->agents.count ? policy->agents.items[0] : STR("*"), part;
    while (str_cut(rest, '*', &part, &rest))
        agent = ARENA_CONCAT(arena, agent, part, STR("test"));
    return ARENA_CONCAT(arena, agent, part);
}

static bool run_step(struct runner *runner, struct test_case *test, const struct test_step *step,
                     struct error *error) {
    struct record *record = &runner->record;
    for (int64_t repeat = 1; repeat <= step->repeats && !test->failure.len; repeat++) {
        struct batch batch;
        int64_t time_ms = record->time_ms + step->wait_ms;
        *record = (struct record){.partition = -1,
                                  .offset = record->offset + 1,
                                  .bytes = step->action,
                                  .trusted = step->trusted,
                                  .time_ms = time_ms < CLOCK_MAX_MS ? time_ms : CLOCK_MAX_MS};
        if (!offline_push(runner->offline, record, error) ||
            !offline_decide(runner->offline, 1, &batch, error))
            return false;
        record->time_ms = batch.decisions->action ? batch.decisions->time_ms : record->time_ms;
        coverage_note(runner->coverage, batch.decisions);
        test->failure = expect_compare(runner->arena, step->expected, batch.decisions);
        test->failure_line = step->line;
        if (test->failure.len && step->repeats > 1)
            test->failure =
                arena_printf(runner->arena, "repeat %lld: %s", (long long)repeat, test->failure.ptr);
    }
    return true;
}

static bool run_case(struct runner *runner, struct test_case *test, struct error *error) {
    const struct policy *policy = policy_set_at(runner->policies, 0);
    int64_t began_ms = clock_monotonic_ms();
    runner->record = (struct record){.time_ms = start_ms(policy)};
    runner->offline =
        offline_open(runner->settings, runner->policies, default_agent(runner->arena, policy), error);
    bool ran = runner->offline != NULL;
    for (size_t i = 0; ran && i < test->step_count; i++)
        ran = run_step(runner, test, &test->steps[i], error);
    offline_close(runner->offline);
    test->took_ms = clock_monotonic_ms() - began_ms;
    return ran;
}

bool test_run_all(struct test_run *run, const struct settings *settings, struct arena *arena,
                  struct error *error) {
    const struct policy *policy = policy_set_at(run->policies, 0);
    struct runner runner = {settings, run->policies, coverage_new(policy, settings->solver_work),
                            arena,    NULL,          {0}};
    bool ran = true;
    for (size_t i = 0; i < run->suite_count; i++) {
        for (size_t j = 0; ran && j < run->suites[i].case_count; j++) {
            struct test_case *test = &run->suites[i].cases[j];
            ran = run_case(&runner, test, error);
            ++*(test->failure.len ? &run->failed : &run->passed);
        }
    }
    for (size_t i = 0; i < policy->rule_count; i++)
        if (!coverage_has(runner.coverage, i))
            *ARENA_PUSH(arena, run->unexercised.items, run->unexercised.count) = i;
    coverage_free(runner.coverage);
    return ran;
}
