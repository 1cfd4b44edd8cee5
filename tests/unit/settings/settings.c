#include "base/settings.h"

#include "support/test.h"

static struct settings defaults(void) {
    struct settings settings;
    settings_defaults(&settings, test_arena());
    return settings;
}

static bool read_yaml(struct settings *settings, const char *text, struct error *error) {
    return settings_read_file(settings, test_arena(), test_file("settings.yaml", str_from(text)), error);
}

TEST(no_two_rows_share_a_key) {
    for (size_t i = 0; i < setting_count; i++) {
        bool from_file;
        ck_assert_ptr_eq(setting_find(str_from(setting_table[i].name), &from_file), &setting_table[i]);
        ck_assert_ptr_eq(setting_find(setting_key(test_arena(), &setting_table[i]), &from_file),
                         &setting_table[i]);
    }
}

TEST(a_file_sets_each_type) {
    struct settings settings = defaults();
    struct error error;
    ck_assert_msg(
        read_yaml(&settings,
                  "brokers: b:1\nhints: no\nsolver_work: 5\nmax_record_size: 2 KiB\nid_lifetime: 2h\n"
                  "kafka: {linger.ms: 5}\napprover_key: [a, b]\nredis:\n",
                  &error),
        "%s", error.message);
    ck_assert_str_eq(settings.brokers, "b:1");
    ck_assert(!settings.hints);
    ck_assert_int_eq(settings.solver_work, 5);
    ck_assert_int_eq(settings.max_record_bytes, 2048);
    ck_assert_int_eq(settings.id_lifetime_ms, 7200000);
    assert_str(settings.kafka_properties.items[0], "linger.ms=5");
    ck_assert_uint_eq(settings.approver_keys.count, 2);
    ck_assert_str_eq(settings.redis, defaults().redis);
}

static const char *const refused[][2] = {
    {"\nbrokres: b", "settings.yaml:2:1: unknown setting brokres; did you mean brokers?"},
    {"trust-agents: true", "did you mean trust_agents?"},
    {"trust_agents: maybe", "trust_agents: \"maybe\" is not true or false"},
    {"solver_work: -1", "not a whole number"},
    {"max_record_size: 9223372036854775807MiB", "not a size"},
    {"id_lifetime: 24", "not a duration"},
    {"brokers: [a, b]", "takes one value"},
    {"kafka: [[a]]", "not a plain value"},
    {"policy: \"a\\0b\"", "NUL"},
    {"- a", "name: value"},
    {"redis_password: hunter2", "redis_password_file, or set INTERLOCK_REDIS_PASSWORD"},
    {"redis_password_file: /nonexistent", "/nonexistent"},
};

TEST_LOOP(a_bad_file_is_refused_with_its_cause, COUNT_OF(refused)) {
    struct settings settings = defaults();
    struct error error;
    ck_assert(!read_yaml(&settings, refused[_i][0], &error));
    assert_has(error.message, refused[_i][1]);
    ck_assert_ptr_null(strstr(error.message, "hunter2"));
}

TEST(the_environment_beats_the_file_and_adds_to_its_lists) {
    struct settings settings = defaults();
    struct error error;
    ck_assert(read_yaml(&settings, "brokers: file\nkafka: a=1\n", &error));
    char *environment[] = {"INTERLOCK_BROKERS=variable", "INTERLOCK_KAFKA=debug=a,b; c=3",
                           "INTERLOCK_HINTS=", "INTERLOCK_SERVICE_HOST=elsewhere", NULL};
    ck_assert(settings_read_environment(&settings, test_arena(), environment, &error));
    ck_assert_str_eq(settings.brokers, "variable");
    ck_assert_uint_eq(settings.kafka_properties.count, 3);
    assert_str(settings.kafka_properties.items[1], "debug=a,b");
    ck_assert(settings.hints);
}

TEST(a_mistyped_variable_is_refused) {
    struct settings settings = defaults();
    struct error error;
    ck_assert(
        !settings_read_environment(&settings, test_arena(), (char *[]){"INTERLOCK_BROKER=b", NULL}, &error));
    ck_assert_str_eq(error.message, "INTERLOCK_BROKER: unknown setting; did you mean INTERLOCK_BROKERS?");
}

TEST(a_secret_file_loses_only_its_line_end) {
    struct settings settings = defaults();
    struct error error;
    const char *path = test_file("secret", STR(" pass word\r\n"));
    char *variable = arena_cstr(
        test_arena(), ARENA_CONCAT(test_arena(), STR("INTERLOCK_REDIS_PASSWORD_FILE="), str_from(path)));
    ck_assert(settings_read_environment(&settings, test_arena(), (char *[]){variable, NULL}, &error));
    ck_assert_str_eq(settings.redis_password, " pass word");
}
