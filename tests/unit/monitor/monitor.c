#include "consumer/monitor/monitor.h"

#include "base/http/http.h"
#include "consumer/monitor/metrics.h"
#include "support/test.h"

static struct monitor *start(void) {
    struct settings settings;
    settings_defaults(&settings, test_arena());
    settings.monitor = "127.0.0.1:0";
    struct error error;
    struct monitor *monitor = monitor_start(&settings, &error);
    ck_assert_msg(monitor, "%s", error.message);
    return monitor;
}

static const char *get(const struct monitor *monitor, const char *path, int status) {
    struct http_request request = {.url = arena_printf(test_arena(), "%s%s", monitor_url(monitor), path).ptr};
    struct http_reply reply;
    struct error error;
    ck_assert_msg(http_fetch(&request, test_arena(), &reply, &error), "%s", error.message);
    ck_assert_int_eq(reply.status, status);
    return arena_cstr(test_arena(), reply.body);
}

static void assert_sample(const char *text, const char *sample) {
    ck_assert_msg(strstr(text, arena_printf(test_arena(), "\ninterlock_%s\n", sample).ptr), "no %s", sample);
}

TEST(decisions_are_counted_by_result_rule_and_verifier) {
    struct monitor *monitor = start();
    struct reason reason = {STR("rule_violated"), STR("3"), STR("too much")};
    struct opinion slow = {.backend = STR("interlock"), .result = RESULT_SAT, .latency_ms = 250};
    struct decision decisions[] = {
        {.result = RESULT_SAT, .remote = slow},
        {.result = RESULT_SAT, .remote = slow, .duplicate = true},
        {.result = RESULT_SAT, .remote = {.backend = STR("interlock"), .result = RESULT_SAT, .cached = true}},
        {.result = RESULT_ERROR, .remote = {.backend = STR("interlock"), .result = RESULT_ERROR}},
        {.result = RESULT_ERROR, .remote = {.backend = STR("none"), .result = RESULT_ERROR}},
        {.policy = STR("a\"b\\\n"), .reasons = &reason, .reason_count = 1, .disagreement = true},
    };
    monitor_count_decisions(monitor, decisions, COUNT_OF(decisions));
    monitor_count(monitor, MONITOR_RELOAD_FAILED, 2);
    const char *text = get(monitor, "/metrics", 200);
    static const char *const samples[] = {
        "decisions_total{result=\"SAT\"} 3",
        "decisions_total{result=\"IMPOSSIBLE\"} 0",
        "reasons_total{policy=\"a\\\"b\\\\ \",rule=\"3\",code=\"rule_violated\"} 1",
        "duplicates_total 1",
        "disagreements_total 1",
        "cache_hits_total{verifier=\"remote\"} 1",
        "remote_verdicts_total 3",
        "remote_errors_total 1",
        "remote_latency_seconds_bucket{le=\"0.1\"} 0",
        "remote_latency_seconds_bucket{le=\"0.25\"} 1",
        "remote_latency_seconds_sum 0.250",
        "reloads_total{status=\"failed\"} 2",
    };
    for (size_t i = 0; i < COUNT_OF(samples); i++)
        assert_sample(text, samples[i]);
    monitor_stop(monitor);
}

TEST(a_partition_that_was_given_up_shows_no_lag) {
    struct monitor *monitor = start();
    monitor_set_lag(monitor, 0, 7);
    monitor_set_lag(monitor, 1, 9);
    monitor_set_lag(monitor, 1, -1);
    const char *text = get(monitor, "/metrics", 200);
    assert_sample(text, "lag_records{partition=\"0\"} 7");
    ck_assert_ptr_null(strstr(text, "partition=\"1\""));
    monitor_stop(monitor);
}

TEST(a_node_is_ready_only_while_every_worker_can_decide) {
    struct monitor *monitor = start();
    ck_assert_str_eq(get(monitor, "/readyz", 503), "starting\n");
    monitor_set_trouble(monitor, 1, NULL);
    get(monitor, "/readyz", 503);
    monitor_set_trouble(monitor, 0, NULL);
    get(monitor, "/readyz", 200);
    monitor_set_trouble(monitor, 1, "Redis is away");
    ck_assert_str_eq(get(monitor, "/readyz", 503), "Redis is away\n");
    get(monitor, "/healthz", 200);
    get(monitor, "/other", 404);
    monitor_stop(monitor);
}

TEST(the_series_of_a_metric_are_bounded) {
    struct metrics *metrics = metrics_new();
    for (int i = 0; i <= METRIC_MAX_SERIES; i++)
        metrics_add(metrics, METRIC_REASONS, (str[]){STR("p"), arena_printf(test_arena(), "%d", i), STR("c")},
                    1);
    struct buf text = {0};
    metrics_write(metrics, &text);
    ck_assert(str_contains(buf_str(&text), STR("rule=\"9999\"")));
    ck_assert(!str_contains(buf_str(&text), STR("rule=\"10000\"")));
    buf_free(&text);
    metrics_free(metrics);
}
