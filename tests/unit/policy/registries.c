#include "fixture.h"

#include <unistd.h>

static struct policy *with_registry(enum value_type type, const char *entries, struct error *error) {
    test_file("r.txt", str_from(entries));
    str text = arena_printf(test_arena(),
                            "actions: {a: {variables: {v: {type: %s}}}}\nregistries: {r: {file: r.txt}}\n"
                            "rules: The v must be in r.\n",
                            value_type_names[type]);
    return policy_load(test_file("p.yaml", text), error);
}

static const struct {
    enum value_type type;
    const char *entries, *inside, *outside;
} lookups[] = {
    {TYPE_ACCOUNT, "gb29 nwbk 6016 1331 9268 19\n", "GB29NWBK60161331926819", "GB29NWBK60161331926818"},
    {TYPE_ACCOUNT, "0xABCD # a vendor\n", "0xabcd", "0xabc"},
    {TYPE_ACCOUNT, "\xEF\xBB\xBF# vendors\r\n\r\n  acme\t\r\n", "acme", "ACME"},
    {TYPE_ACCOUNT, "\"acme\"\r", "acme", "\"acme\""},
    {TYPE_ACCOUNT, "\u00A0acme\u200B\n", "acme", "\u0430cme"},
    {TYPE_STRING, "Acme #1\n", "Acme #1", "Acme"},
    {TYPE_STRING, "\"Acme, \"\"Inc\"\"\"\n", "Acme, \"Inc\"", "Acme"},
    {TYPE_DECIMAL, "1.50\n", "1.5", "15"},
    {TYPE_PATH, "/srv//a/\n", "/srv/b/../a", "/srv/a/b"},
    {TYPE_URL, "Example.com\n", "https://example.com./x", "https://a.example.com/"},
    {TYPE_URL, "https://example.com/\n", "example.com", "https://example.com@example.net/"},
    {TYPE_URL, "*.example.com\n", "https://a.b.example.com/", "https://example.com/"},
    {TYPE_URL, "*.example.com\n", "a.example.com", "https://notexample.com/"},
    {TYPE_URL, "203.0.113.7\n", "http://3405803783/", "http://203.0.113.70/"},
    {TYPE_EMAIL, "@example.com\n", "Ann@Example.com", "example.com@example.net"},
    {TYPE_EMAIL, "Ann@example.com\n", "ann@EXAMPLE.com", "bo@example.com"},
};

static bool has(const struct policy *policy, enum value_type type, const char *text) {
    struct value value = value_read(test_arena(), type, str_from(text));
    ck_assert(value.state == VALUE_KNOWN);
    return registry_has(&policy->registries[0], type, &value);
}

TEST_LOOP(entries_are_read_as_the_type_that_they_are_compared_with, COUNT_OF(lookups)) {
    struct error error;
    struct policy *policy = with_registry(lookups[_i].type, lookups[_i].entries, &error);
    ck_assert_msg(policy, "%s", error.message);
    ck_assert(has(policy, lookups[_i].type, lookups[_i].inside));
    ck_assert(!has(policy, lookups[_i].type, lookups[_i].outside));
    policy_free(policy);
}

TEST(a_registry_answers_for_a_type_that_no_rule_compares_it_with) {
    struct error error;
    struct policy *policy = with_registry(TYPE_STRING, "Example.com\n", &error);
    ck_assert(has(policy, TYPE_URL, "https://example.com/") && !has(policy, TYPE_URL, "example.net"));
    policy_free(policy);
}

TEST(an_entry_that_could_never_match_is_refused_with_its_line) {
    static const struct {
        enum value_type type;
        const char *entries;
    } spoilt[] = {{TYPE_URL, "a.com\n#\nexample.com/path\n"},
                  {TYPE_URL, "a.com\n\nhttps://example.com/a\n"},
                  {TYPE_URL, "a.com\n\n10.0.0.0/8\n"},
                  {TYPE_URL, "a.com\n\n*example.com\n"},
                  {TYPE_ACCOUNT, "a\n\nAcme,GB29NWBK6016\n"},
                  {TYPE_ACCOUNT, "a\n\n0xab #vendor\n"},
                  {TYPE_INTEGER, "1\n\n1.5\n"},
                  {TYPE_PATH, "/a\n\nb\n"}};
    for (size_t i = 0; i < COUNT_OF(spoilt); i++) {
        struct error error;
        ck_assert(!with_registry(spoilt[i].type, spoilt[i].entries, &error));
        assert_has(error.message, "r.txt:3:1: ");
    }
}

static struct digest hash_with(const char *entries) {
    struct error error;
    struct policy *policy = with_registry(TYPE_STRING, entries, &error);
    struct digest hash = policy->hash;
    policy_free(policy);
    return hash;
}

TEST(the_hash_covers_registries_but_not_how_their_files_are_encoded) {
    struct digest plain = hash_with("a\nb\n"),
                  windows = hash_with("\xEF\xBB\xBF"
                                      "a\r\nb"),
                  other = hash_with("a\nc\n");
    ck_assert(digest_eq(&plain, &windows) && !digest_eq(&plain, &other));
}

TEST(rules_alone_find_the_longest_registry_name_that_is_a_file) {
    struct error error;
    test_file("approved.txt", STR("short\n"));
    test_file("approved-contract-registry.txt", STR("long\n"));
    struct policy *policy = policy_load(
        test_file("p.txt", STR("The contract address must be in the approved contract registry.\n")), &error);
    ck_assert(has(policy, TYPE_ACCOUNT, "long") && policy->registry_count == 1);
    policy_free(policy);
    ck_assert(!policy_load(test_file("p.txt", STR("If the destination is in the banned hosts then warn.\n")),
                           &error));
    assert_has(error.message,
               "p.txt:1:30: rule 1: the registry \"banned hosts\" needs a file banned-hosts.txt");
}

TEST(an_archive_compiles_to_the_same_policy_without_its_files) {
    struct error error;
    struct buf archive = {0};
    const char *registry = test_file("payees.txt", STR("acme\n"));
    struct policy *policy =
        policy_load(test_file("rules.txt", STR("The recipient address must be in the payees.\n")), &error);
    policy_write_archive(policy, &archive);
    unlink(registry);
    struct policy *copy = policy_load(test_file("kept.json", buf_str(&archive)), &error);
    ck_assert(copy && digest_eq(&copy->hash, &policy->hash) && has(copy, TYPE_ACCOUNT, "acme"));
    assert_str(copy->name, "rules");
    policy_free(copy);
    // The vocabulary is the archive's own, whatever this program ships.
    strstr(buf_cstr(&archive), "USDC")[3] = 'T';
    copy = policy_compile("kept", buf_str(&archive), &error);
    ck_assert(copy && !digest_eq(&copy->hash, &policy->hash));
    ck_assert(!policy_compile("kept", str_slice(buf_str(&archive), 0, 100), &error));
    assert_has(error.message, "damaged");
    buf_free(&archive);
    policy_free(copy);
    policy_free(policy);
}

TEST(an_empty_file_is_refused_only_where_it_would_lift_bans) {
    struct error error;
    const char *bans = test_file("bans.txt", STR("The recipient address must not be in r.\n"));
    struct policy *allows = with_registry(TYPE_ACCOUNT, "", &error);
    ck_assert(allows && !has(allows, TYPE_ACCOUNT, "acme"));
    ck_assert(!policy_load(bans, &error));
    assert_has(error.message, "r.txt is empty");
    test_file("r.txt", STR("# nobody yet\n"));
    struct policy *meant = policy_load(bans, &error);
    ck_assert_ptr_nonnull(meant);
    policy_free(allows);
    policy_free(meant);
}
