// The ledger's scripts, on a real redis-server.
#include "base/clock.h"
#include "consumer/dev/private_redis.h"
#include "reconcile/redis/redis.h"
#include "reconcile/redis/repair.h"
#include "support/test.h"

#include <libgen.h>
#include <unistd.h>

static const int32_t partition_zero = 0;

struct rig {
    struct settings settings;
    pid_t server;
    struct redis *redis;
    struct redis_ledger *ledger;
    struct claim claim;
    struct position position;
    struct error error;
};

static void claim(struct rig *rig, struct claim *into) {
    *into = (struct claim){.partitions = &partition_zero, .count = 1};
    ck_assert_msg(redis_ledger_claim(rig->ledger, into, &rig->position, &rig->error), "%s",
                  rig->error.message);
}

static struct rig *rig_start(void) {
    struct rig *rig = ARENA_NEW(test_arena(), struct rig);
    struct repair repair;
    settings_defaults(&rig->settings, test_arena());
    char *folder = dirname(arena_cstr(test_arena(), str_from(test_file("marker", STR("")))));
    ck_assert(private_redis_start(folder, &rig->settings, test_arena(), &rig->server, &rig->error));
    ck_assert_ptr_nonnull(rig->redis = redis_open(&rig->settings, &rig->error));
    ck_assert_ptr_nonnull(rig->ledger = redis_ledger_open(&rig->settings, &rig->error));
    ck_assert(repair_begin(&repair, rig->ledger, MINUTE_MS, &rig->position, 1, &rig->error));
    repair_start_afresh(&repair);
    ck_assert(repair_adopt(&repair, &rig->position, 1, STR(""), &rig->error));
    claim(rig, &rig->claim);
    return rig;
}

static void rig_stop(struct rig *rig) {
    redis_ledger_close(rig->ledger);
    redis_close(rig->redis);
    private_redis_stop(rig->server);
    unlink(rig->settings.redis);
}

// Words are split at spaces. Gives the reply's number.
static long long command(struct rig *rig, const char *line) {
    str words[16], rest = str_from(line);
    size_t count = 0;
    while (str_cut(rest, ' ', &words[count++], &rest))
        continue;
    redisReply *reply = redis_call(rig->redis, words, count, &rig->error);
    ck_assert_msg(reply, "%s", rig->error.message);
    long long number = reply->integer;
    freeReplyObject(reply);
    return number;
}

static str value_of(struct rig *rig, const char *key) {
    struct ledger *reader = redis_ledger_reader(rig->ledger);
    struct ledger_entry entry = {.key = str_from(key)}, *entries = &entry;
    ck_assert(reader->read(reader, &entries, 1, test_arena(), &rig->error));
    return entry.before;
}

enum end { COMMITTED, CONFLICT, REFUSED };

// A batch of one decision that sets `total`, having read `before` there and nothing in `unchanged`.
static enum end commit(struct rig *rig, const char *before, const char *after) {
    struct ledger_entry total = {.key = STR("total"),
                                 .before = str_from(before),
                                 .changed = true,
                                 .after = str_from(after),
                                 .expires_ms = HOUR_MS};
    struct ledger_entry only_read = {.key = STR("unchanged")}, *entries[] = {&total, &only_read};
    const struct position to = {
        rig->position.offset + 1, 1, {rig->position.chain.next_sequence + 1, sha256(total.after)}};
    struct buf entry = {0};
    journal_begin(&entry, &rig->position, &to);
    journal_add(&entry, &(struct journal_record){.value = total.after});
    const struct ledger_commit request = {0, &rig->position, &to, &(struct ledger_changes){entries, 2, 0},
                                          buf_str(&entry)};
    bool conflict, ok = redis_ledger_commit(rig->ledger, &rig->claim, &request, &conflict, &rig->error);
    buf_free(&entry);
    if (ok && !conflict)
        rig->position = to;
    return !ok ? REFUSED : conflict ? CONFLICT : COMMITTED;
}

static const char *on_key(struct rig *rig, const char *verb, const char *key_and_more) {
    return arena_printf(test_arena(), "%s interlock:ledger:%s:%s", verb, rig->claim.space, key_and_more).ptr;
}

static enum standing standing(struct rig *rig, struct position in_kafka) {
    enum standing found;
    ck_assert(redis_ledger_standing(rig->ledger, 0, &rig->position, &in_kafka, &found, &rig->error));
    return found;
}

TEST(a_commit_writes_keys_that_expire_and_only_if_all_it_read_is_unchanged) {
    struct rig *rig = rig_start();
    ck_assert_int_eq(commit(rig, "", "10"), COMMITTED);
    ck_assert_int_ge(command(rig, on_key(rig, "PTTL", "total")), HOUR_MS);
    ck_assert_int_lt(command(rig, on_key(rig, "PTTL", "total")), 2 * HOUR_MS);
    ck_assert_int_eq(commit(rig, "", "20"), CONFLICT);
    command(rig, on_key(rig, "SET", "unchanged 1"));
    ck_assert_int_eq(commit(rig, "10", "20"), CONFLICT);
    assert_str(value_of(rig, "total"), "10");
    rig_stop(rig);
}

TEST(a_former_owner_can_neither_commit_nor_confirm) {
    struct rig *rig = rig_start();
    struct claim successor;
    claim(rig, &successor);
    ck_assert_int_eq(commit(rig, "", "10"), REFUSED);
    assert_has(rig->error.message, "taken over");
    ck_assert(!redis_ledger_confirm(rig->ledger, &rig->claim, &rig->error));
    ck_assert(redis_ledger_confirm(rig->ledger, &successor, &rig->error));
    assert_str(value_of(rig, "total"), "");
    rig_stop(rig);
}

TEST(a_batch_from_an_earlier_position_is_refused) {
    struct rig *rig = rig_start();
    ck_assert_int_eq(commit(rig, "", "10"), COMMITTED);
    rig->position = (struct position){0};
    ck_assert_int_eq(commit(rig, "10", "20"), REFUSED);
    assert_has(rig->error.message, "has moved");
    rig_stop(rig);
}

static const char *const upsets[] = {"FLUSHALL", "HSET interlock:ledger:state server another"};

TEST_LOOP(nothing_is_committed_or_claimed_on_a_flushed_or_different_server, COUNT_OF(upsets)) {
    struct rig *rig = rig_start();
    command(rig, upsets[_i]);
    ck_assert_int_eq(commit(rig, "", "10"), REFUSED);
    ck_assert(!redis_ledger_claim(rig->ledger, &rig->claim, &rig->position, &rig->error));
    assert_has(rig->error.message, "flushed");
    rig_stop(rig);
}

TEST(a_script_that_fails_half_way_leaves_keys_that_nobody_trusts) {
    struct rig *rig = rig_start();
    struct repair repair;
    command(rig, "ACL SETUSER default -set");
    ck_assert_int_eq(commit(rig, "", "10"), REFUSED);
    ck_assert(!redis_ledger_confirm(rig->ledger, &rig->claim, &rig->error));
    ck_assert(repair_begin(&repair, rig->ledger, MINUTE_MS, &rig->position, 1, &rig->error));
    ck_assert_str_eq(repair.found_space, "");
    rig_stop(rig);
}

TEST(keys_are_distrusted_after_an_eviction_even_when_the_setting_is_put_back) {
    struct rig *rig = rig_start();
    ck_assert_int_eq(commit(rig, "", "10"), COMMITTED);
    command(rig, "CONFIG SET maxmemory-policy volatile-lru");
    command(rig, "CONFIG SET maxmemory 1");
    command(rig, "CONFIG SET maxmemory 0");
    command(rig, "CONFIG SET maxmemory-policy noeviction");
    assert_str(value_of(rig, "total"), "");
    ck_assert(!redis_ledger_confirm(rig->ledger, &rig->claim, &rig->error));
    rig_stop(rig);
}

TEST(positions_tell_which_side_forgot) {
    struct rig *rig = rig_start();
    ck_assert_int_eq(commit(rig, "", "10"), COMMITTED);
    struct position first = rig->position, other = first, beyond = first;
    other.chain.root.bytes[0]++;
    beyond.chain.next_sequence = 3;
    ck_assert_int_eq(commit(rig, "10", "20"), COMMITTED);
    ck_assert_int_eq(standing(rig, (struct position){0}), STANDING_SOUND);
    ck_assert(redis_ledger_trim(rig->ledger, &rig->claim, &first.chain.next_sequence, &rig->error));
    ck_assert_int_eq(standing(rig, first), STANDING_SOUND);
    ck_assert_int_eq(standing(rig, rig->position), STANDING_SOUND);
    ck_assert_int_eq(standing(rig, other), STANDING_REDIS_FORGOT);
    ck_assert_int_eq(standing(rig, beyond), STANDING_REDIS_FORGOT);
    ck_assert_int_eq(standing(rig, (struct position){0}), STANDING_KAFKA_FORGOT);
    rig_stop(rig);
}

TEST(one_repair_runs_at_a_time_and_one_whose_lease_was_taken_cannot_finish) {
    struct rig *rig = rig_start();
    struct repair stale, fresh, third;
    ck_assert(repair_begin(&stale, rig->ledger, 0, &rig->position, 1, &rig->error));
    ck_assert_int_eq(commit(rig, "", "10"), REFUSED);
    ck_assert(repair_begin(&fresh, rig->ledger, MINUTE_MS, &rig->position, 1, &rig->error));
    ck_assert(!repair_begin(&third, rig->ledger, MINUTE_MS, &rig->position, 1, &rig->error));
    ck_assert(!repair_keep(&stale, &rig->error));
    ck_assert(repair_keep(&fresh, &rig->error));
    ck_assert_int_eq(commit(rig, "", "10"), REFUSED);
    claim(rig, &rig->claim);
    ck_assert_int_eq(commit(rig, "", "10"), COMMITTED);
    rig_stop(rig);
}

TEST_LOOP(a_rebuild_replaces_the_keys_only_when_it_is_adopted, 2) {
    struct rig *rig = rig_start();
    struct repair repair;
    struct ledger_entry total = {.key = STR("total"), .changed = true, .after = STR("7")}, *entries = &total;
    ck_assert_int_eq(commit(rig, "", "10"), COMMITTED);
    ck_assert(repair_begin(&repair, rig->ledger, MINUTE_MS, &rig->position, 1, &rig->error));
    repair_start_afresh(&repair);
    ck_assert(repair_write(&repair, &(struct ledger_changes){&entries, 1, 0}, &rig->error));
    if (_i)
        ck_assert(repair_adopt(&repair, &rig->position, 1, STR(""), &rig->error));
    else
        repair_give_up(&repair);
    struct ledger_state state;
    ck_assert(redis_ledger_inspect(rig->ledger, &state, &rig->error));
    ck_assert(state.checked == _i);
    assert_str(value_of(rig, "total"), _i ? "7" : "10");
    ck_assert_int_eq(command(rig, "DBSIZE"), _i ? 2 : 3); // the state, the total, and the old journal
    rig_stop(rig);
}

TEST(a_ledger_of_another_topic_or_format_is_refused) {
    struct rig *rig = rig_start();
    rig->settings.decisions_topic = "other";
    ck_assert_ptr_null(redis_ledger_open(&rig->settings, &rig->error));
    assert_has(rig->error.message, "redis_prefix");
    command(rig, "HSET interlock:ledger:state format 2");
    ck_assert_ptr_null(redis_ledger_open(&rig->settings, &rig->error));
    assert_has(rig->error.message, "format 2");
    rig_stop(rig);
}

TEST(words_longer_than_one_write_reach_redis_whole) {
    struct rig *rig = rig_start();
    struct buf long_word = {0};
    for (int64_t number = 0; long_word.len < 1000000; number++)
        buf_add_int(&long_word, number);
    const str first = buf_str(&long_word), second = str_slice(first, 1, 1 + (256 << 10));
    freeReplyObject(
        redis_call(rig->redis, (str[]){STR("MSET"), STR("a"), first, STR("b"), second}, 5, &rig->error));
    redisReply *reply = redis_call(rig->redis, (str[]){STR("MGET"), STR("a"), STR("b")}, 3, &rig->error);
    ck_assert(str_eq(redis_text(reply->element[0]), first) && str_eq(redis_text(reply->element[1]), second));
    freeReplyObject(reply);
    buf_free(&long_word);
    rig_stop(rig);
}
