#include "decisions.h"

#include "support/test.h"

struct signer *signer_new(void) {
    struct error error;
    struct signer *signer = ARENA_NEW(test_arena(), struct signer);
    settings_defaults(&signer->settings, test_arena());
    signer->key = signing_key_generate();
    signer->keys = keyring_load((struct str_list){0}, &error);
    signer->codec = decision_codec_new(&signer->settings, &error);
    ck_assert(signer->keys && signer->codec);
    keyring_add(signer->keys, signer->key);
    return signer;
}

void signer_free(struct signer *signer) {
    decision_codec_free(signer->codec);
    keyring_free(signer->keys);
    signing_key_free(signer->key);
}

struct decision allowing(const char *id) {
    struct action *action = ARENA_NEW(test_arena(), struct action);
    *action = (struct action){
        .id = str_from(id), .agent = STR("billing"), .tool = STR("pay"), .time_ms = TIME_ABSENT};
    return (struct decision){
        .action_id = action->id,
        .agent = action->agent,
        .result = RESULT_SAT,
        .outcome = OUTCOME_ALLOW,
        .disposition = DISPOSITION_CONTINUE_DOWNSTREAM,
        .local = {.backend = STR("z3"), .result = RESULT_SAT},
        .remote = {.backend = STR("none")},
        .time_ms = 1000,
        .expires_ms = 2000,
        .action = action,
    };
}

str signer_seal(struct signer *signer, struct decision decision) {
    struct sealer *sealer = sealer_new();
    str record;
    sealer_seal(sealer, signer->key, signer->codec, &signer->chain, &decision, 1, &record);
    record = arena_copy(test_arena(), record);
    sealer_free(sealer);
    return record;
}

struct decision signer_read(struct signer *signer, str record) {
    struct decision decision;
    struct error error;
    ck_assert_msg(decision_decode(signer->codec, test_arena(), record, &decision, &error), "%s",
                  error.message);
    return decision;
}
