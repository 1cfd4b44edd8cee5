#include "solver/value/value.h"
#include "support/test.h"

struct reading {
    const char *given, *normal; // NULL for unreadable
};

static struct value assert_reading(enum value_type type, struct reading reading) {
    struct value value = value_read(test_arena(), type, str_from(reading.given));
    ck_assert_msg((value.state == VALUE_KNOWN) == (reading.normal != NULL), "%s", reading.given);
    if (reading.normal)
        assert_str(value_text(test_arena(), type, &value), reading.normal);
    return value;
}

TEST(an_account_ignores_case_and_spaces_only_where_its_format_does) {
    static const struct reading rows[] = {
        {"gb29 nwbk 6016 1331 9268 19", "GB29NWBK60161331926819"},
        {"0X52908400098527886E0F7030069857D2E4169EE7", "0x52908400098527886e0f7030069857d2e4169ee7"},
        {"ACME-ops", "ACME-ops"},
        {"Acme Ops", "Acme Ops"},
        {"TR78HqjeKQxGTCi8q8ZY4pL8otSzg12345", "TR78HqjeKQxGTCi8q8ZY4pL8otSzg12345"},
        {"\u0430cme", "\u0430cme"},
        {"Müller", "Müller"},
        {"ac\u200bme", NULL},
        {"\uff41cme", NULL},
        {"acme\n", NULL},
        {" ", NULL},
    };
    for (size_t i = 0; i < COUNT_OF(rows); i++)
        assert_reading(TYPE_ACCOUNT, rows[i]);
}

TEST(every_numeric_form_of_a_host_is_a_raw_ip_address) {
    static const char *const rows[] = {
        "203.0.113.7",
        "http://3405803783/",
        "http://0xCB007107",
        "http://0313.0.0161.07/",
        "http://0xcb.0x.0x71.7:8080/x",
        "http://203.0.28935",
        "http://203.28935",
        "http://203.0.113.7./",
        "https://example.com:pw@203.0.113.7/",
        "http://203.0.113.7#@example.com",
        "http://\uff12\uff10\uff13\u30020.113.7/",
        "http://[::ffff:cb00:7107]/",
        "ssh://3405803783",
    };
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        struct value value = value_read(test_arena(), TYPE_URL, str_from(rows[i]));
        ck_assert_msg(value.state == VALUE_KNOWN && value.raw_ip, "%s", rows[i]);
        assert_str(value.host, "203.0.113.7");
    }
}

TEST(a_url_has_one_normal_form) {
    static const struct reading rows[] = {
        {"HTTPS://User:secret@Docs.Example.ORG.:443/a/../b/%2e/c?q=/../#x",
         "https://docs.example.org/b/c?q=/../#x"},
        {"https://example.com", "https://example.com/"},
        {"https://example.com/a/..", "https://example.com/"},
        {"https://example.com/a//b/", "https://example.com/a//b/"},
        {"docs.example.org/203.0.113.7", "docs.example.org/203.0.113.7"},
        {"example.com/?next=http://other.example", "example.com/?next=http://other.example"},
        {"//example.com:8080", "example.com:8080"},
        {"localhost:3000/x", "localhost:3000/x"},
        {"https://bücher.example/", "https://xn--bcher-kva.example/"},
        {"http://1.2.3.4.example.com", "http://1.2.3.4.example.com/"},
    };
    for (size_t i = 0; i < COUNT_OF(rows); i++)
        ck_assert(!assert_reading(TYPE_URL, rows[i]).raw_ip);
    ck_assert(
        assert_reading(TYPE_URL, (struct reading){"http://[2001:DB8:0::1]:81", "http://[2001:db8::1]:81/"})
            .raw_ip);
}

TEST(a_url_that_parsers_read_differently_is_unreadable) {
    static const char *const rows[] = {
        "",
        "http://",
        "/path",
        "http://example.com\\@other.example/",
        "http://a@b@example.com/",
        "http://exa\tmple.com/",
        "http://%65xample.com/",
        "http:example.com",
        "http:/example.com",
        "http:///example.com",
        "http:80",
        "http://example.com:80:90/",
        "http://example.com:99999",
        "http://example.com;.other.example",
        "http://example.com other.example",
        "http://faß.example/",
        "http://1.2.3.4.5/",
        "http://256.1.1.1/",
        "http://08.1.1.1/",
        "http://example.1/",
        "http://4294967296/",
        "http://[fe80::1%25eth0]/",
        "http://[::1]x/",
        "http://a..b/",
        "mailto:ann@example.com",
        "javascript:alert(1)",
        "file:///etc/passwd",
        "file://example.com/x",
        "example.com://other.example",
        "http://example.com\uff0f.other.example/",
        "http://example.com\uff03@other.example/",
    };
    for (size_t i = 0; i < COUNT_OF(rows); i++)
        assert_reading(TYPE_URL, (struct reading){rows[i], NULL});
}

TEST(an_email_is_one_mailbox_at_one_domain) {
    static const struct reading rows[] = {
        {"Bo@Mail.Example.com", "bo@mail.example.com"},
        {"Ann Lee <ann+x@example.com>", "ann+x@example.com"},
        {"\"Ann Lee\" <ann@example.com>", "ann@example.com"},
        {"ann@[203.0.113.7]", "ann@203.0.113.7"},
        {"ann@[IPv6:2001:db8::1]", "ann@[2001:db8::1]"},
        {"ann@[example.com]", NULL},
        {"x@example.net, ann@example.com", NULL},
        {"x@example.net <ann@example.com>", NULL},
        {"<ann@example.com> x@example.net", NULL},
        {"x@example.net@example.com", NULL},
        {"\"x@example.net\"@example.com", NULL},
        {"x%example.net@example.com", NULL},
        {"=?utf-8?q?x=40example.net?=@example.com", NULL},
        {"ann@example.com\r\nBcc: x@example.net", NULL},
        {"example.com", NULL},
        {"@example.com", NULL},
        {"ann <", NULL},
    };
    for (size_t i = 0; i < COUNT_OF(rows); i++)
        assert_reading(TYPE_EMAIL, rows[i]);
}

TEST(a_path_is_absolute_and_normalised) {
    static const struct reading rows[] = {
        {"/tmp//a/./b/", "/tmp/a/b"},
        {"/tmp/../srv", "/srv"},
        {"/../..", "/"},
        {"/tmp/..a", "/tmp/..a"},
        {"a.o", NULL},
        {"~/x", NULL},
        {"/tmp/..\\etc", NULL},
        {"/tmp/%2E%2E/etc", NULL},
        {"/tmp/.. ", NULL},
        {"/tmp/\u2025/etc", NULL},
        {"/tmp/a\n/etc", NULL},
        {"", NULL},
    };
    for (size_t i = 0; i < COUNT_OF(rows); i++)
        assert_reading(TYPE_PATH, rows[i]);
}

TEST(a_path_is_under_whole_folders_only) {
    ck_assert(value_path_is_under(STR("/tmp/a"), STR("/tmp")));
    ck_assert(value_path_is_under(STR("/tmp"), STR("/tmp")));
    ck_assert(value_path_is_under(STR("/tmp"), STR("/")));
    ck_assert(!value_path_is_under(STR("/tmpfiles"), STR("/tmp")));
    ck_assert(!value_path_is_under(STR("/"), STR("/tmp")));
}

TEST(a_number_is_never_cut_to_fit) {
    assert_reading(TYPE_INTEGER, (struct reading){"3.0", "3"});
    assert_reading(TYPE_INTEGER, (struct reading){"3.5", NULL});
    assert_reading(TYPE_DECIMAL, (struct reading){"1,250", NULL});
    assert_reading(TYPE_DECIMAL, (struct reading){"", NULL});
}

TEST(text_with_a_nul_is_unreadable) {
    for (enum value_type type = TYPE_BOOL; type <= TYPE_PATH; type++)
        ck_assert_int_eq(value_read(test_arena(), type, STR("/a@b.example\0x")).state, VALUE_UNREADABLE);
}
