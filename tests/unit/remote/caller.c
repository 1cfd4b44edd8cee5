#include "solver/remote/caller.h"
#include "base/clock.h"
#include "base/http/server.h"
#include "reconcile/cache/memory.h"
#include "support/test.h"

#include <stdatomic.h>

// The service answers each one-letter question with the same in upper case.
struct rig {
    struct http_server *server;
    struct cache *cache;
    struct caller *caller;
    struct waker *waker;
    atomic_int requests, failures_left, failure_status;
    atomic_bool holding;
};

static void serve(void *context, struct http_exchange *exchange) {
    struct rig *rig = context;
    rig->requests++;
    while (rig->holding)
        clock_sleep_ms(1);
    exchange->status = rig->failures_left-- > 0 ? rig->failure_status : 200;
    for (size_t i = 0; i < exchange->body.len; i++)
        buf_add_char(&exchange->reply, (char)(exchange->body.ptr[i] ^ ' '));
}

static void write_request(void *context, const str *questions, size_t count, struct arena *arena,
                          struct http_request *request) {
    request->url = http_server_url(((struct rig *)context)->server);
    request->body = arena_concat(arena, questions, count);
}

static enum attempt read_reply(void *context, const struct http_reply *reply, struct arena *arena,
                               struct call_result *results, size_t count, struct error *error) {
    (void)context, (void)arena, (void)error;
    for (size_t i = 0; i < count; i++)
        results[i] = (struct call_result){.answered = true, .text = str_slice(reply->body, i, i + 1)};
    return ATTEMPT_DONE;
}

static struct rig *rig_new(struct call_limits limits) {
    struct rig *rig = ARENA_NEW(test_arena(), struct rig);
    struct error error;
    struct http_server_config server = {
        .address = "0", .max_body_bytes = 100, .handle = serve, .context = rig};
    limits.cache_lifetime_ms = HOUR_MS;
    rig->server = http_server_start(&server, &error);
    rig->cache = cache_memory_new(CACHE_MEMORY_DEFAULT_BYTES);
    rig->waker = waker_new(&error);
    struct caller_config config = {
        "the service", {.write = write_request, .read = read_reply}, rig, limits, NULL, rig->cache};
    rig->caller = caller_new(&config, &error);
    ck_assert(rig->server && rig->waker && rig->caller);
    return rig;
}

static void rig_free(struct rig *rig) {
    caller_free(rig->caller);
    rig->holding = false;
    http_server_stop(rig->server);
    cache_close(rig->cache);
    waker_free(rig->waker);
}

static void fail_next(struct rig *rig, int times, int status) {
    rig->failure_status = status;
    rig->failures_left = times;
}

static struct call *start(struct rig *rig, char letter) {
    struct digest key = sha256((str){&letter, 1});
    return call_start(rig->caller, &key, (str){&letter, 1}, rig->waker);
}

static struct call_result finish(struct rig *rig, struct call *call) {
    while (!call_poll(call))
        waker_wait(rig->waker, -1);
    struct call_result result = *call_poll(call);
    result.text = arena_copy(test_arena(), result.text);
    call_release(call);
    return result;
}

static struct call_result ask(struct rig *rig, char letter) {
    return finish(rig, start(rig, letter));
}

static void wait_for_requests(struct rig *rig, int count) {
    while (rig->requests < count)
        clock_sleep_ms(1);
}

TEST(identical_calls_in_flight_are_made_once_and_then_cached) {
    struct rig *rig = rig_new((struct call_limits){0});
    rig->holding = true;
    struct call *first = start(rig, 'a'), *second = start(rig, 'a'), *third = start(rig, 'a');
    call_release(first);
    rig->holding = false;
    assert_str(finish(rig, second).text, "A");
    ck_assert(!finish(rig, third).cached);
    ck_assert(ask(rig, 'a').cached);
    ck_assert_int_eq(rig->requests, 1);
    rig_free(rig);
}

TEST(an_answer_that_was_stored_first_wins) {
    struct rig *rig = rig_new((struct call_limits){0});
    struct cache_entry other = {sha256(STR("a")), STR("another node's")};
    struct error error;
    rig->holding = true;
    struct call *call = start(rig, 'a');
    wait_for_requests(rig, 1);
    ck_assert(rig->cache->add(rig->cache, &other, 1, HOUR_MS, test_arena(), &error));
    rig->holding = false;
    assert_str(finish(rig, call).text, "another node's");
    rig_free(rig);
}

TEST(calls_past_the_cap_wait_and_unwanted_ones_are_never_sent) {
    struct rig *rig = rig_new((struct call_limits){.in_flight = 2});
    rig->holding = true;
    struct call *calls[] = {start(rig, 'a'), start(rig, 'b'), start(rig, 'c'), start(rig, 'd')};
    wait_for_requests(rig, 2);
    clock_sleep_ms(30);
    ck_assert_int_eq(rig->requests, 2);
    call_release(calls[2]);
    rig->holding = false;
    assert_str(finish(rig, calls[3]).text, "D");
    assert_str(finish(rig, calls[1]).text, "B");
    assert_str(finish(rig, calls[0]).text, "A");
    ck_assert_int_eq(rig->requests, 3);
    rig_free(rig);
}

TEST(a_request_carries_many_questions_and_each_gets_its_own_answer) {
    struct rig *rig = rig_new((struct call_limits){.in_flight = 8, .batch = 8});
    struct call *calls[26];
    rig->holding = true;
    for (int i = 0; i < 26; i++)
        calls[i] = start(rig, (char)('a' + i));
    rig->holding = false;
    for (int i = 0; i < 26; i++)
        ck_assert_int_eq(finish(rig, calls[i]).text.ptr[0], 'A' + i);
    ck_assert_int_lt(rig->requests, 26);
    rig_free(rig);
}

TEST(retries_are_bounded_and_a_failure_is_not_cached) {
    struct rig *rig = rig_new((struct call_limits){.retries = 1});
    fail_next(rig, 3, 503);
    struct call_result failure = ask(rig, 'a');
    ck_assert(!failure.answered && failure.retryable);
    assert_str(failure.text, "the service gave no answer: HTTP 503");
    ck_assert_int_eq(rig->requests, 2);
    assert_str(ask(rig, 'a').text, "A");
    ck_assert_int_eq(rig->requests, 4);
    rig_free(rig);
}

TEST(a_call_ends_at_its_deadline) {
    struct rig *rig = rig_new((struct call_limits){.timeout_ms = 50, .retries = 5});
    rig->holding = true;
    assert_str_has(ask(rig, 'a').text, "timed out");
    ck_assert_int_le(rig->requests, 1);
    rig_free(rig);
}

TEST(an_open_breaker_fails_calls_without_sending_them) {
    struct rig *rig = rig_new((struct call_limits){.breaker_failures = 2, .breaker_pause_ms = HOUR_MS});
    assert_str(ask(rig, 'z').text, "Z");
    fail_next(rig, 2, 500);
    ask(rig, 'a');
    ask(rig, 'b');
    struct call_result refused = ask(rig, 'c');
    ck_assert(!refused.answered && refused.retryable);
    assert_str_has(refused.text, "after repeated failures");
    ck_assert(ask(rig, 'z').cached);
    ck_assert_int_eq(rig->requests, 3);
    rig_free(rig);
}

TEST(after_its_pause_a_breaker_lets_one_call_try_and_the_rest_follow) {
    struct rig *rig = rig_new((struct call_limits){.breaker_failures = 1});
    fail_next(rig, 1, 500);
    ask(rig, 'a');
    rig->holding = true;
    struct call *probe = start(rig, 'b'), *follower = start(rig, 'c');
    wait_for_requests(rig, 2);
    clock_sleep_ms(30);
    ck_assert_int_eq(rig->requests, 2);
    rig->holding = false;
    assert_str(finish(rig, probe).text, "B");
    assert_str(finish(rig, follower).text, "C");
    rig_free(rig);
}

TEST(refused_questions_do_not_open_the_breaker) {
    struct rig *rig =
        rig_new((struct call_limits){.retries = 3, .breaker_failures = 1, .breaker_pause_ms = HOUR_MS});
    fail_next(rig, 1, 400);
    assert_str_has(ask(rig, 'a').text, "HTTP 400");
    assert_str(ask(rig, 'b').text, "B");
    rig_free(rig);
}

TEST(a_caller_can_be_freed_with_requests_out_and_waiting) {
    struct rig *rig = rig_new((struct call_limits){.in_flight = 1});
    rig->holding = true;
    struct call *sent = start(rig, 'a'), *waiting = start(rig, 'b');
    wait_for_requests(rig, 1);
    ck_assert(!call_poll(sent) && !call_poll(waiting));
    call_release(sent);
    call_release(waiting);
    rig_free(rig);
}
