#include "reconcile/redis/address.h"
#include "reconcile/redis/journal.h"
#include "support/test.h"

static bool parse(const char *text, struct redis_address *address, struct error *error) {
    struct settings settings;
    settings_defaults(&settings, test_arena());
    settings.redis = text;
    return redis_address_parse(&settings, test_arena(), address, error);
}

static const struct {
    const char *text, *host, *user, *password;
    int port, database;
    bool tls;
} addresses[] = {
    {"cache.example", "cache.example", "", "", 6379, 0, false},
    {"[::1]:7000", "::1", "", "", 7000, 0, false},
    {"redis://cache.example:7000/3", "cache.example", "", "", 7000, 3, false},
    {"redis://:p%2Fw@cache.example/", "cache.example", "", "p/w", 6379, 0, false},
    {"rediss://ann:a@b:c%@cache.example", "cache.example", "ann", "a@b:c%", 6379, 0, true},
};

TEST_LOOP(an_address_is_read_in_each_of_its_forms, COUNT_OF(addresses)) {
    struct redis_address address;
    struct error error;
    ck_assert(parse(addresses[_i].text, &address, &error));
    ck_assert_str_eq(address.host, addresses[_i].host);
    assert_str(address.user, addresses[_i].user);
    assert_str(address.password, addresses[_i].password);
    ck_assert_int_eq(address.port, addresses[_i].port);
    ck_assert_int_eq(address.database, addresses[_i].database);
    ck_assert(address.tls == addresses[_i].tls);
    ck_assert_ptr_null(strchr(address.name, '@'));
}

static const char *const bad_addresses[] = {
    "",
    ":6379",
    "host:0",
    "host:65536",
    "host:x",
    "[::1",
    "redis://host/x",
    "redis:/:secret@host",
    "a:secret@host",
};

TEST_LOOP(a_bad_address_is_refused_without_being_quoted, COUNT_OF(bad_addresses)) {
    struct redis_address address;
    struct error error;
    ck_assert(!parse(bad_addresses[_i], &address, &error));
    assert_has(error.message, "HOST:PORT");
    ck_assert_ptr_null(strstr(error.message, "secret"));
}

TEST(a_path_is_a_socket) {
    struct redis_address address;
    struct error error;
    ck_assert(parse("unix:///run/redis.sock", &address, &error));
    ck_assert_str_eq(address.socket_path, "/run/redis.sock");
}

TEST(a_journal_entry_reads_back_whole_or_not_at_all) {
    const struct position from = {0}, to = {9, 1234, {2, sha256(STR("root"))}};
    struct buf bytes = {0};
    journal_begin(&bytes, &from, &to);
    journal_add(&bytes, &(struct journal_record){STR("agent"), STR("one\n\0"), STR("")});
    journal_add(&bytes, &(struct journal_record){STR(""), STR("two"), STR("trace")});

    struct journal_entry entry;
    struct journal_record record;
    struct error error;
    for (size_t len = 0; len < bytes.len; len++)
        ck_assert(!journal_open(str_slice(buf_str(&bytes), 0, len), &entry, &error));
    ck_assert(journal_open(buf_str(&bytes), &entry, &error));
    ck_assert(position_same(&entry.from, &from) && position_same(&entry.to, &to));
    ck_assert_int_eq(entry.to.offset, 9);
    ck_assert_int_eq(entry.to.time_ms, 1234);
    ck_assert(journal_next(&entry, &record) && str_eq(record.value, STR("one\n\0")));
    ck_assert(journal_next(&entry, &record) && str_is(record.traceparent, "trace"));
    ck_assert(!journal_next(&entry, &record));
    bytes.data[0]++;
    ck_assert(!journal_open(buf_str(&bytes), &entry, &error));
    assert_has(error.message, "format");
    buf_free(&bytes);
}
