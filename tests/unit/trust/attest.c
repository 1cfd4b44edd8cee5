#include "reconcile/trust/attest.h"
#include "schemas/action_codec.h"
#include "support/test.h"

static struct action read_action(const char *text) {
    struct error error;
    struct action action;
    const struct json *json = json_parse(test_arena(), str_from(text), &error);
    ck_assert_msg(json && action_from_json(test_arena(), json, (str){0}, &action, &error), "%s",
                  error.message);
    return action;
}

static struct keyring *keyring_of(const struct signing_key *key) {
    struct error error;
    struct keyring *keys = keyring_load((struct str_list){0}, &error);
    keyring_add(keys, key);
    return keys;
}

TEST(an_approval_covers_the_action_and_each_of_its_own_fields) {
    struct signing_key *key = signing_key_generate();
    struct keyring *keys = keyring_of(key);
    struct action original =
        read_action("{\"id\":\"a\",\"agent\":\"b\",\"tool\":\"pay\",\"args\":{\"n\":1}}");
    struct approval given = {.held_time_ms = 5, .expires_ms = 9, .note = STR("no")};
    approval_sign(key, &original, &given);

    enum { COPIES = 11 };
    struct action actions[COPIES];
    struct approval approvals[COPIES];
    for (size_t i = 0; i < COPIES; i++) {
        actions[i] = original;
        approvals[i] = given;
        actions[i].approval = &approvals[i];
    }
    approvals[1].granted = true;
    approvals[2].held_time_ms++;
    approvals[3].expires_ms++;
    approvals[4].policy_hash.bytes[31] ^= 1;
    approvals[5].note = STR("yes");
    actions[6].agent = STR("c");
    actions[7].id = STR("c");
    actions[8].run = STR("c");
    actions[9].args = read_action("{\"agent\":\"b\",\"tool\":\"pay\",\"args\":{\"n\":2}}").args;
    actions[10].approval = NULL;
    struct error error;
    for (size_t i = 0; i < COPIES; i++)
        ck_assert_msg(approval_verify(keys, &actions[i], &error) == (i == 0), "copy %zu", i);
    ck_assert(!approval_verify(NULL, &actions[0], &error));
    keyring_free(keys);
    signing_key_free(key);
}

TEST(a_report_covers_whose_action_it_is_and_each_of_its_own_fields) {
    struct signing_key *key = signing_key_generate();
    struct keyring *keys = keyring_of(key);
    struct action original = {.agent = STR("ab"), .id = STR("c")};
    struct report given = {.status = REPORT_UNKNOWN, .decision_time_ms = 5, .detail = STR("lost")};
    report_sign(key, &original, &given);

    enum { COPIES = 7 };
    struct action actions[COPIES];
    struct report reports[COPIES];
    for (size_t i = 0; i < COPIES; i++) {
        actions[i] = original;
        reports[i] = given;
        actions[i].report = &reports[i];
    }
    reports[1].status = REPORT_FAILED;
    reports[2].decision_time_ms++;
    reports[3].detail = STR("");
    actions[4].id = STR("d");
    actions[5].agent = STR("a"), actions[5].id = STR("bc");
    actions[6].report = NULL;
    struct error error;
    for (size_t i = 0; i < COPIES; i++)
        ck_assert_msg(report_verify(keys, &actions[i], &error) == (i == 0), "copy %zu", i);
    keyring_free(keys);
    signing_key_free(key);
}
