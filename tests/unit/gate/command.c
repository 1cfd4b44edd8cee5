#include "base/input.h"
#include "consumer/gate/executor.h"
#include "support/test.h"

#include <stdlib.h>

static struct settings defaults(void) {
    struct settings settings;
    settings_defaults(&settings, test_arena());
    return settings;
}

static struct ending run_script(struct settings settings, const char *script, const char *file, str action) {
    char *words[] = {"sh", "-c", (char *)script, (char *)file, NULL};
    struct error error;
    const struct executor *executor = command_executor_new(&settings, words, test_arena(), &error);
    ck_assert_msg(executor, "%s", error.message);
    return executor->run(executor, &(struct job){.action = action, .id = STR("key-1")}, test_arena());
}

static const struct {
    const char *script;
    enum report_status status;
    const char *detail;
} endings[] = {
    {"exit 0", REPORT_EXECUTED, "exit status 0"},
    {"exit 110", REPORT_FAILED, "exit status 110"},
    {"exit 1", REPORT_UNKNOWN, "exit status 1"},
    {"exit 127", REPORT_UNKNOWN, "exit status 127"},
    {"kill -PIPE $$", REPORT_UNKNOWN, "ended by signal 13"},
};

TEST_LOOP(only_the_agreed_exit_status_is_a_certain_failure, COUNT_OF(endings)) {
    struct ending ending = run_script(defaults(), endings[_i].script, "", STR("{}"));
    ck_assert_int_eq(ending.status, endings[_i].status);
    assert_str(ending.detail, endings[_i].detail);
}

TEST(a_list_of_failed_exits_replaces_the_default) {
    struct settings settings = defaults();
    settings.failed_exits = (struct str_list){&STR("3"), 1};
    ck_assert(run_script(settings, "exit 3", "", STR("{}")).status == REPORT_FAILED);
    ck_assert(run_script(settings, "exit 110", "", STR("{}")).status == REPORT_UNKNOWN);
    settings.failed_exits = (struct str_list){&STR("0"), 1};
    struct error error;
    ck_assert(!command_executor_new(&settings, (char *[]){"sh", NULL}, test_arena(), &error));
    assert_has(error.message, "from 1 to 255");
}

TEST(a_command_past_its_time_limit_is_unknown_whatever_it_says_then) {
    struct settings settings = defaults();
    settings.time_limit_ms = 50;
    struct ending ending = run_script(settings, "trap 'exit 110' TERM; sleep 60 & wait", "", STR("{}"));
    ck_assert(ending.status == REPORT_UNKNOWN);
    assert_str_has(ending.detail, "time limit");
}

TEST(a_command_gets_the_action_and_the_key_but_none_of_our_settings) {
    const char *path = test_file("seen", STR(""));
    setenv("INTERLOCK_KAFKA_PASSWORD", "secret", 1);
    str action = STR("{\"text\":\"$(exit 1) `exit 1`\"}"), seen;
    run_script(defaults(), "{ cat; echo \"$IDEMPOTENCY_KEY/$INTERLOCK_KAFKA_PASSWORD\"; } >\"$0\"", path,
               action);
    unsetenv("INTERLOCK_KAFKA_PASSWORD");
    struct error error;
    ck_assert(input_read_text(path, test_arena(), &seen, &error));
    assert_str(seen, ARENA_CONCAT(test_arena(), action, STR("\nkey-1/\n")).ptr);
}

TEST(a_command_that_reads_none_of_a_large_action_holds_nothing_up) {
    enum { SIZE = 1 << 20 };
    str action = {memset(arena_alloc(test_arena(), SIZE), ' ', SIZE), SIZE};
    ck_assert(run_script(defaults(), "exit 0", "", action).status == REPORT_EXECUTED);
}

TEST(a_program_that_cannot_run_is_refused_at_the_start) {
    struct settings settings = defaults();
    struct error error;
    char *names[] = {"no-such-program-here", "/", (char *)test_file("plain", STR("exit 0")), ""};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        ck_assert(!command_executor_new(&settings, (char *[]){names[i], NULL}, test_arena(), &error));
        assert_has(error.message, "cannot run");
    }
}
